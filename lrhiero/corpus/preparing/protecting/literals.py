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
_WIDTH = r"(?:\d{1,4}|\*(?:\d\$)?)"
_PRINTF_FORMAT = (
    rf"[-+\#0']{{0,4}} (?:,(?=[\d.]*[df]))? {_WIDTH}? (?:\.{_WIDTH})? (?:hh?|ll?|[Lzjt]|I64)?"
)
_PLACEHOLDER = rf"""(?:
      % (?: \([^()\s]{{1,80}}\) | <\w{{1,80}}> | \d{{1,2}}\$ ) {_PRINTF_FORMAT} [A-Za-z@]
    | %[A-Z][A-Z0-9_]{{2,60}}% | %[a-z][a-z0-9_]{{2,60}}% | %[A-Z]{_W}{{3,60}}(?:\(x86\))?%(?!{_N})
    | %%[A-Za-z]{_W}{{1,60}}%% | %\#@{_W}{{1,60}}@ | %\d\d?![-\#\w.*]{{1,9}}!
    | (?<!(?<![%\d])\d{{1,9}}) % {_PRINTF_FORMAT} [A-Za-z@] | (?<=\d)%[sd](?!\w)
    | (?<!\w)@[A-Za-z]{_W}{{0,60}}@ | \[\[{_W}[\w.-]{{0,80}}\]\] | \\\([^()]{{1,80}}\)
    | (?<![A-Z]) \$[A-Za-z\\][^\s$/]{{0,80}}(?<=[\w}})])\$(?![\w{{(]) | \$t\([^()]{{1,200}}\)
    | \$?\{{\{{\{{? [^{{}}]{{1,200}} \}}\}}\}}?
    | [$%\#]? \{{ (?: [^{{}}\s] | \{{[^{{}}]{{0,80}}\}} | (?<=[{{,:|])\s | \s(?=[}}|])
                | \s(?<=[,:][^{{}}]{{1,80}}) ){{0,200}}+ \}}
    | \$\( [^()]{{1,200}} \) | (?<!(?<![$\w])[A-Z]{{1,3}}) \$[A-Za-z_]{_W}*
    | <%[^<>]{{1,200}}%> | <\?(?:php|=).{{1,500}}?\?>
)"""
_PATH_LETTER = rf"(?:{_W}|[-.~+@*]|%{_N}|\$?\{{{_W}*\}}|\${_W}|%\({_W}+\)[a-z])"
_PATH_PART = rf"(?:{_PATH_LETTER}{{1,200}}(?<![-.*]))"
_STEPS = rf"(?:[/\\](?:\.\.|{_PATH_PART})){{1,50}}/?"
_AT_A_START = r"""(?<![^\s"'„“(\[>*])"""
_EXTENSION = rf"\.[a-z][a-z0-9]{{0,4}}(?!{_W})"
_OPENING_APOSTROPHE = r"(?<!\w)&apos;(?!(?:[stdm]|re|ve|ll)\b)(?=\S)"
_APOSTROPHE_AS_QUOTE = rf"""
    {_OPENING_APOSTROPHE}(?=.{{1,200}}?&apos;)
    | (?=&apos;(?!\w)) (?<={_OPENING_APOSTROPHE}.{{1,200}}) &apos;"""
"""Any other is part of a word, as in Moses's `it &apos;s`."""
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
        {_APOSTROPHE_AS_QUOTE}
        | \\u[0-9A-Fa-f]{{4}}
        | &(?!apos;)(?:[A-Za-z][A-Za-z0-9]{{1,31}}|\#[0-9]{{1,7}}|\#[xX][0-9A-Fa-f]{{1,6}});
        | %% | \\[*_`\[\]\#<>|~"'{{}}] | \[\^\w{{1,40}}\] | {_EMOJI}+ | {MASK}
        | (?<!\S) (?::-?[()DP]|;-?\)|:[-+]1:|!==?) (?![^\s.,!?]) )
    | (?P<path>
        (?<![^\s"'„“‚‘«(\[=:>*_]) (?:~|\.\.?|\\(?=\\))? (?!\\[nrt]) (?![/\\]\d+\b) {_STEPS} )
    | (?P<bracketed_address> <(?:[a-z]{{2,20}}:|[\w.+-]{{1,64}}@)[^<>\s]{{3,2000}}(?<=[/.@].*)> )
"""
"""Literals that start with a mark."""

_URL_LETTER = rf"(?:[[!-~]--[<>\"`()\[\]]]|{_N}|\([^()\s]{{0,200}}\)|\[[\w:]{{0,50}}\])"
_SCHEME = r"(?i:[a-z][a-z0-9+]{1,20}://|www\.|mailto:)"
_URL_END = r"(?<=[\w/)\]}=\#-])(?<!_|--)"
_HEX = r"[0-9A-Fa-f]{1,4}"
AT_A_WORD = rf"""
      (?P<address>
        # Letters without case are part of it only between spaces. Else they are the sentence's.
        (?<![^\s!-~]) {_SCHEME} {_URL_LETTER}+
          (?:(?<=[/=\#_-]) [\p{{Lo}}\p{{M}}ー]++ {_URL_LETTER}*)+ {_URL_END} (?![^\s!-~])
        | {_SCHEME} {_URL_LETTER}+ {_URL_END}
        | (?!\d{{1,3}}(?:\.\d{{3}}){{3}}(?![:/]\d)|\d\.\d\.\d\.\d(?![\d:/])) (?<!\d\.)
          \d{{1,3}} (?:\.\d{{1,3}}){{3}} (?:[:/]\d{{1,5}})? (?![-.]?\w)
        | (?:{_HEX}:){{5,7}}{_HEX}(?!\w)
        | (?=[\w:]{{0,20}}\d) (?:{_HEX}:){{1,6}}(?::{_HEX}){{1,6}}(?!\w)
        | git@[\w.-]{{1,80}}:{_PATH_PART}(?:{_STEPS})?
        # `\n` and `\t` alone do not make a path.
        | {_PATH_PART} (?=(?:\\{_PATH_PART}){{0,9}}\\(?![nrt]|u[0-9A-Fa-f]{{4}}|x1[bB]|e\[)\p{{LC}}
                        |(?:\\{_PATH_PART}){{1,9}}(?<=\w\.[a-z]{{1,4}})(?!\w))
          (?<=\w) (?:\\{_PATH_PART}){{1,50}}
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
        | \*?\.[A-Za-z]{_W}*(?:\.{_W}+)* | [@\#]{_W}+ | :[A-Za-z_]{_W}{{1,40}}:?
        | [+±]\d+(?:[.,]\d+)* | %(?:0|[1-9]\d)(?![.,]?\d) )
    | \{{ {_W}+ (?:\ {_W}+){{1,2}} \}}
    | \$[1-9@?](?![.,]?\d) | \[(?:[xX]|\p{{Lu}}+,\d+)\](?![(\[])
"""
SHORTCUT = r"(?:\p{Lu}\p{LC}{1,9}\+){1,4} (?:\p{Lu}\p{LC}{0,9}\d{0,2}|\d) (?!\w)"
DOUBTFUL_AT_A_WORD = rf"""
      \p{{LC}}{{1,9}} (?:\+\+|\#) (?!\p{{LC}})
    | {_N}{{1,40}} (?:&{_N}+(?!{_N}*;))+
    | [vV]?(?!\d{{1,3}}(?:\.\d{{3}})+(?!\.?\d)|\d\d?\.\d\d?\.\d{{4}}\b) (?<!\d\.)
      \d{{1,4}} (?:\.\d+){{2,3}}
      (?:[-+~]?[A-Za-z]{_N}*(?:\.{_N}+)*)? | [vV]\d+\.\d+
    | {_N}[\p{{LC}}0-9-]{{1,80}} (?:\.{_N}[\p{{LC}}0-9-]*){{0,9}} \.[a-z]{{2,5}}(?!{_W})
      (?::\d{{2,5}})? (?:{_STEPS})? (?:\?\w{{1,40}}={_URL_LETTER}*{_URL_END})?
    | {SHORTCUT}
    | \d{{1,4}}(?:[.,]\d+)? (?:'\d+)?
      (?: (?<!{_AT_A_START}["„“][^"“”]{{0,500}})" | (?<!{_AT_A_START}['‘‚][^'’]{{0,500}})' ) (?!\w)
"""
"""Options, file names, versions, `C++`, `AT&T`, `Ctrl+S`, `5"`. Training may translate some."""

CLASS_OF = {
    "placeholder": TEXT,
    "symbol": SYMBOL,
    **dict.fromkeys(("variable_path", "path", "bracketed_address", "address"), ADDRESS),
}

XML = re.compile(r"</\w|/>|&#?\w+;")
"""Shows that a line is XML, in which `&` must be escaped."""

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
