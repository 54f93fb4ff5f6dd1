"""Literals: text that is copied and never translated. Search sees only the token of its class.

The patterns are parts of one verbose expression. Their repeats are bounded wherever a failed match
could otherwise read the rest of a long line again and again.
"""

import html
import re

# The tokeniser cuts these brackets off, so no text can spell one of the tokens.
TEXT, NUMBER, ADDRESS, CODE = "⟦text⟧", "⟦number⟧", "⟦address⟧", "⟦code⟧"
SYMBOL = "⟦*⟧"
"""Without letters, so that the word after it can still be the first of a sentence."""
CLASSES = frozenset((TEXT, NUMBER, ADDRESS, CODE, SYMBOL))

BREAK = "⟦¶⟧"
"""Stands between two segments of a line. No word is moved across it."""

MASK = "\ue000"
"""Holds the place of a literal while the text round it is tokenised."""

NAME_LETTER = r"[\p{LC}0-9]"
"""Names are never in a script without spaces, whose words may touch them."""

_N, _W = NAME_LETTER, r"[\p{LC}0-9_]"
_PRINTF_FORMAT = r"[-+\#0']{0,4} (?:\d{1,4}|\*)? (?:\.(?:\d{1,4}|\*))? (?:hh?|ll?|[Lzjt])?"
_PLACEHOLDER = rf"""(?:
      % (?: \([^()\s]{{1,80}}\) | <\w{{1,80}}> | \d{{1,2}}\$ ) {_PRINTF_FORMAT} [A-Za-z@]
    | %[A-Z][A-Z0-9_]{{2,60}}% | %[a-z][a-z0-9_]{{2,60}}%
    | (?<!(?<![%\d])\d{{1,9}}) % {_PRINTF_FORMAT} [A-Za-z@]
    | \$?\{{\{{\{{? [^{{}}]{{1,200}} \}}\}}\}}?
    | [$%\#]? \{{ (?: [^{{}}\s] | \{{[^{{}}]{{0,80}}\}} | (?<=[{{,:|])\s | \s(?=[}}|])
                | \s(?<=[,:][^{{}}]{{1,80}}) ){{0,200}}+ \}}
    | \$\( [^()]{{1,200}} \) | (?<![A-Z]) \$[A-Za-z_]{_W}*
    | <%[^<>]{{1,200}}%> | <\?(?:php|=).{{1,500}}?\?>
)"""
_PATH_LETTER = rf"(?:{_W}|[-.~+@*]|%{_N}|\$?\{{{_W}*\}}|\${_W}|%\({_W}+\)[a-z])"
_PATH_PART = rf"(?:{_PATH_LETTER}{{1,200}}(?<![-.*]))"
_STEPS = rf"(?:[/\\](?:\.\.|{_PATH_PART})){{1,50}}/?"
_AT_A_START = r"""(?<![^\s"'„“(\[>*])"""
_EXTENSION = rf"\.[a-z][a-z0-9]{{0,4}}(?!{_W})"
_EMOJI = r"""(?:
    (?: [\p{Emoji_Presentation}\u2600-\u27bf\U0001f000-\U0001faff] | \p{Emoji}(?=[\ufe0f\u20e3]) )
    [\ufe0e\ufe0f\u20e3\u200d\p{Emoji_Modifier}\U000e0020-\U000e007f]*
)"""

CODE_SPAN = r"""
    (?<![`\p{LC}]) (?P<ticks>`{1,9}) (?!`|(?<=``)[^`]{0,500}'{2}) .{1,2000}? (?<!`)(?P=ticks)(?!`)
"""
"""Not an apostrophe that was typed as a backtick, nor a quotation in the style of TeX."""

AT_A_MARK = rf"""
      (?P<variable_path> (?:\$\{{?[A-Za-z_]\w*\}}?|%[A-Z_]{{3,60}}%) {_STEPS} )
    | (?P<placeholder>
        {_PLACEHOLDER} (?:[-:./_x]{_PLACEHOLDER})* (?:(?:{_STEPS})?{_EXTENSION})?
        | %L?[1-9](?![0-9]) )
    | (?P<symbol>
        &(?!apos;)(?:[A-Za-z][A-Za-z0-9]{{1,31}}|\#[0-9]{{1,7}}|\#[xX][0-9A-Fa-f]{{1,6}});
        | %% | \\[*_`\[\]\#<>|~"'{{}}] | \[\^\w{{1,40}}\] | {_EMOJI}+ | {MASK}
        | (?<!\S) (?::-?[()DP]|;-?\)) (?![^\s.,!?]) )
    | (?P<path>
        (?<![^\s"'„“‚‘«(\[=:>*_]) (?:~|\.\.?|\\(?=\\))? (?!\\[nrt]) (?![/\\]\d+\b) {_STEPS} )
    | (?P<bracketed_address> <(?:[a-z]{{2,20}}:|[\w.+-]{{1,64}}@)[^<>\s]{{3,2000}}(?<=[/.@].*)> )
"""
"""Literals that start with a mark."""

_URL_LETTER = rf"(?:[[!-~]--[<>\"`()\[\]]]|{_N}|\([^()\s]{{0,200}}\))"
AT_A_WORD = rf"""
      (?P<address>
        (?:[a-z][a-z0-9+]{{1,20}}://|www\.|mailto:) {_URL_LETTER}+ (?<=[\p{{LC}}0-9/)}}=\#])
        | {_N}[\p{{LC}}0-9._+-]{{0,63}} @ {_N}[\p{{LC}}0-9-]{{0,63}} (?:\.{_N}[\p{{LC}}0-9-]*)+
        | [A-Za-z]:(?:\\{_PATH_PART}(?:\ [\p{{LC}}0-9()]{{1,40}}){{1,3}}(?=\\))* (?:{_STEPS}|\\)
          (?<!:/[^\\]{{0,3}})
        | {_PATH_PART} (?:/{_PATH_PART}){{1,50}} (?<=\.[a-z][a-z0-9]{{0,4}}) )
    | (?P<call> {_N}{_W}{{0,80}} (?:(?:\.|::|->){_W}+){{0,20}} (?:\(\)|(?:\[{_W}*\]){{2,9}})
        | {_N}{_W}{{0,80}} (?:::{_W}+)+ )
    | (?P<assignment> {_N}[\p{{LC}}0-9_.]{{0,80}} (?:(?:[=!<>]?=-?|\^){_W}+(?:[-+*/.]{_W}+)*)+ )
    | (?P<underscored> {_N}{{1,80}} (?:[-.]{_N}+){{0,9}} (?:_+{_N}+(?:[-.]{_N}+)*)+ )
"""
"""Literals that start with a letter or a digit."""

DOUBTFUL_AT_A_MARK = rf"""
      {_AT_A_START} (?: --?[A-Za-z](?!{_W}) | --[a-z][-a-z0-9]+(?:=[^\s,;"]*{_N})?
        | \*?\.[A-Za-z]{_W}*(?:\.{_W}+)* | [@\#]{_W}+ | :[a-z_]{{2,40}}:? | [+±]\d+(?:[.,]\d+)* )
    | \$[1-9@?](?![.,]?\d) | \[(?:[xX]|\p{{Lu}}+,\d+)\](?![(\[])
"""
DOUBTFUL_AT_A_WORD = rf"""
      \p{{LC}}{{1,9}} (?:\+\+|\#) (?!\p{{LC}})
    | {_N}{{1,40}} (?:&{_N}+(?!{_N}*;))+
    | [vV]?(?!\d{{1,3}}(?:\.\d{{3}})+\b|\d\d?\.\d\d?\.\d{{4}}\b) \d{{1,4}} (?:\.\d+){{2,3}}
      (?:[-+~]?[A-Za-z]{_N}*(?:\.{_N}+)*)? | [vV]\d+\.\d+
    | {_N}[\p{{LC}}0-9-]{{1,80}} (?:\.{_N}[\p{{LC}}0-9-]*){{0,9}} \.[a-z]{{2,5}}(?!{_W})
      (?:{_STEPS})?
    | \d{{1,4}}(?:[.,]\d+)? (?:'\d+)?
      (?: (?<!{_AT_A_START}["„“][^"“”]{{0,500}})" | (?<!{_AT_A_START}['‘‚][^'’]{{0,500}})' ) (?!\w)
"""
"""Options, file names, versions, `C++`, `AT&T`, `5"`. The training text may translate some."""

CLASS_OF = {
    "placeholder": TEXT,
    "symbol": SYMBOL,
    **dict.fromkeys(("variable_path", "path", "bracketed_address", "address"), ADDRESS),
}

_COUNTS = re.compile(r"%.*[diuf]|%L?n|.*(?:count|num|total|:\W*\d*[NDFdf]\d*\}).*", re.IGNORECASE)
_UNNUMBERED = re.compile(r"%[^(<${%]*[A-Za-z@]|\{(?:[:!][^{}]*)?\}")
_PRINTF = re.compile(r"%(?:\(\w+\)|\d\$)?[-+#0-9.l]*[sdiuf]")


def class_of(group: str, text: str) -> str:
    """For what a named group of the patterns has matched."""
    if group == "placeholder" and _COUNTS.fullmatch(text):
        return NUMBER
    return CLASS_OF.get(group, CODE)


def in_plain_words(literal: str) -> str:
    """The sign that an entity or `%%` stands for. Other literals stand for nothing."""
    if literal == "%%":
        return "%"
    sign = html.unescape(literal)
    return sign if literal[0] == "&" and len(sign) == 1 and sign.isprintable() else ""


def is_filled_in_order(literal: str) -> bool:
    """Whether a program gives it its value by its place among the others, as with `%s` and `{}`."""
    return _UNNUMBERED.fullmatch(literal) is not None


def is_printf(literal: str) -> bool:
    return _PRINTF.match(literal) is not None
