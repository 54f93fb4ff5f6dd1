"""A small sample of each format that text and alignments come in."""

TMX = """<?xml version="1.0" encoding="{encoding}"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="de"/><body>
<tu><tuv xml:lang="DE-de"><seg>"<bpt i="1">&lt;b></bpt>Größe<ept i="1">&lt;/b></ept>", sagt
er</seg></tuv><tuv xml:lang="en-GB"><note>no</note><seg><hi>"Size"</hi>, he says</seg></tuv></tu>
<tu><tuv lang="en"><seg>a &lt; b &amp; d</seg></tuv><tuv lang="fr"><seg>non</seg></tuv>
<tuv lang="de"><seg><![CDATA[a < b & c]]></seg></tuv></tu>
</body></tmx>"""

PO = r"""msgid ""
msgstr ""
"Language: de\n"
"Content-Type: text/plain; charset={encoding}\n"

msgid "\"Size\", he says"
msgstr ""
"\"Größe\", "
"sagt er"

#, fuzzy
msgid "guess"
msgstr "Vermutung"

msgid "untranslated"
msgstr ""

msgctxt "formula"
msgid "a < b & d"
msgstr "a < b & c"

#~ msgid "old"
#~ msgstr "alt"
"""

WMT_XML = """<?xml version='1.0' encoding='utf-8'?>
<dataset id="test"><doc id="1" origlang="de">
<src lang="de"><p><seg id="1">"Größe", sagt er</seg><seg id="2">a &lt; b &amp; c</seg></p></src>
<ref lang="en" translator="A"><p><seg id="2">a &lt; b &amp; d</seg>
<seg id="1">"Size", he says</seg></p></ref>{more}
<hyp lang="en" system="x"><p><seg id="1">no</seg></p></hyp>
</doc></dataset>"""

XLIFF_1 = """<?xml version="1.0"?>
<xliff version="1.2"><file source-language="en-GB" target-language="de"><body><group>
<trans-unit id="1"><source>unsegmented</source><seg-source><mrk mtype="seg" mid="1"><g id="1"
>"Size"</g>, he says</mrk> <mrk mtype="seg" mid="2">a &lt; b &amp; d</mrk></seg-source>
<target><mrk mtype="seg" mid="2">a &lt; b &amp; c</mrk><mrk mtype="seg" mid="1">"Größe", sagt<x
ctype="lb"/>er</mrk></target><alt-trans><target>Vorschlag</target></alt-trans></trans-unit>
<trans-unit id="2"><source>new</source><target state="new">new</target></trans-unit>
<trans-unit id="3" translate="no"><source>Acme</source><target>Acme</target></trans-unit>
<trans-unit id="4"><source>untranslated</source></trans-unit></group></body></file></xliff>"""

XLIFF_2 = """<x:xliff xmlns:x="urn:oasis:names:tc:xliff:document:2.0" srcLang="de" trgLang="en">
<x:file id="f"><x:unit id="1"><m:matches><m:match><x:source>nein</x:source></m:match></m:matches>
<x:originalData><x:data id="d">&lt;br/></x:data></x:originalData>
<x:segment><x:source>"<x:pc id="1">G</x:pc>röße", sagt<x:ph id="2" dataRef="d"/>er</x:source>
<x:target>"Size", he says</x:target></x:segment><x:ignorable><x:source> </x:source></x:ignorable>
<x:segment><x:source>a &lt; b &amp; c</x:source><x:target>a &lt; b &amp; d</x:target></x:segment>
</x:unit></x:file></x:xliff>"""

JSON_LINES = r"""{"id": 1, "translation": {"en": "\"Size\", he says", "de": "\"Größe\", sagt er"}}

{"translation": {"de": "a \u003c b & c", "en": "a < b & d", "fr": null}, "id": 2}"""
JSON_LIST = r"""[
  {"text_deu": "\"Größe\",\nsagt er", "English": "\"Size\", he says", "tags": ["]"]},
  {"text_deu": "a < b & c", "English": "a < b & d"}
]"""

PLAIN_TSV = '"Größe", sagt er\t"Size", he says\na < b & c\ta < b & d'
QUOTED = '"""Größe"", sagt er"{0}"""Size"", he says"\r\na < b & c{0}a < b & d'

BITEXTS = {
    "plain.tsv": PLAIN_TSV,
    "header.tsv": "Source\tTarget\n" + PLAIN_TSV,
    "columns.tsv": 'id\ten\tde\n1\t"Size", he says\t"Größe", sagt er\n2\ta < b & d\ta < b & c',
    "spreadsheet.tsv": QUOTED.format("\t"),
    "commas.csv": QUOTED.format(","),
    "semicolons.csv": "de;en\n" + QUOTED.format(";"),
    "titled.csv": 'sep=;\nMy sheet;\n;\nen;de\n"""Size"", he says";"""Größe"", sagt er"\n'
    "a < b & d;a < b & c",
    "breaks.tsv": QUOTED.format("\t").replace("sagt er", "sagt\ter").replace("he ", "he\n"),
    "bars.txt": PLAIN_TSV.replace("\t", " ||| "),
    "memory.tmx": TMX.format(encoding="UTF-8"),
    "catalog.po": PO.format(encoding="UTF-8"),
    "work.xlf": XLIFF_1,
    "work2.xliff": XLIFF_2,
    "lines.jsonl": JSON_LINES,
    "list.json": JSON_LIST,
    "wmt.xml": WMT_XML.format(more=""),
}

# Each has "Größe" under the key a.size, and then "Tür auf" under a.door.
CATALOGS = {
    "keys.po": 'msgid "a.size"\nmsgstr "Größe"\n\nmsgid "a.door"\nmsgstr "Tür\\nauf"',
    "nested.json": '{"a": {"size": "Größe", "door": "T\\u00fcr auf"}}',
    "flutter.arb": '{"@@locale": "x", "a.size": "Größe", "@a": {"n": "o"}, "a.door": "Tür auf"}',
    "java.properties": "# a=b\na.size = Größe\n\na.door:T\\u00fcr \\\n   auf",
    "apple.strings": '/* "a" = "b"; */\n"a.size" = "Größe"; // c\n"a.door"="Tür\\nauf";',
    "android.xml": '<resources><string name="a.size">"Größe"</string><string name="n" '
    'translatable="false">x</string><string name="a.door"><b>Tür</b>\\nauf</string></resources>',
    "net.resx": '<root><data name="a.size"><value>Größe</value><comment>c</comment></data>'
    '<data name="a.door"><value>Tür auf</value></data></root>',
    "ids.xlf": '<xliff><file><trans-unit id="a.size"><source>Größe</source></trans-unit>'
    '<trans-unit id="a.door"><source>Tür auf</source></trans-unit></file></xliff>',
    "rails.yml": "de:\n  a:\n    size: &s Größe # c\n    b: *s\n    door: >\n     Tür\n     auf",
    "rows.jsonl": '{"id": "a.size", "text": "Größe"}\n\n{"id": "a.door", "text": "Tür auf"}',
    "keys.csv": "key;text\na.size;Größe\n;\na.door;Tür auf",
    "trees.conllu": "# sent_id = a.size\n# text = Größe\n1\tx\n\n"
    "# sent_id = a.door\n# text = Tür auf\n1\tx",
}

A3 = """# Sentence pair (1) source length 3 target length 2 alignment score : 1e-05
x y
NULL ({ }) a ({ 1 }) NULL ({ }) c ({ 2 })
# Sentence pair (2) source length 1 target length 3 alignment score : 1e-05
u v w
NULL ({ 2 }) d ({ 1 3 })"""
INVERSE_A3 = """# Sentence pair (1)
A NULL C
NULL ({ 2 }) X ({ 1 }) Y ({ 3 })
# Sentence pair (2)
D
NULL ({ }) U ({ 1 }) V ({ }) W ({ 1 })"""

SGML_SOURCE = """<srcset setid="t" srclang="any">
<doc sysid="ref" docid="one"><p><seg id="1">A & B < C</seg></p></doc>
<DOC sysid="ref" docid="two"><seg id=1> &quot;zwei&quot; &amp;amp;
 </seg></DOC></srcset>"""
SGML_REFERENCES = """<refset setid="t" srclang="any" trglang="en">
<doc sysid="A" docid="two"><seg id="1">two</seg></doc>
<doc sysid="A" docid="one"><seg id="1">one</seg></doc>
<doc sysid="B" docid="one"><seg id="1">1</seg></doc>
<doc sysid="B" docid="two"><seg id="1">2</seg></doc></refset>"""
