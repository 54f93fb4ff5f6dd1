"""Invented sentences that are long enough to tell their language by."""

GERMAN = [
    "Der Zug nach Süden fährt heute später ab.",
    "Meine Schwester öffnet das große Fenster.",
    "Wir haben den Schlüssel im Garten gefunden.",
    "Im Winter schließt die Fähre schon früher.",
    "Der Koch schneidet die Zwiebeln sehr fein.",
    "Niemand weiß, wem dieses Fahrrad gehört.",
]
ENGLISH = [
    "The train to the south leaves later today.",
    "My sister opens the big window.",
    "We have found the key in the garden.",
    "In winter the ferry closes earlier.",
    "The cook cuts the onions very finely.",
    "Nobody knows whose bicycle this is.",
]
FRENCH = [
    "Le train pour le sud part plus tard aujourd'hui.",
    "Ma sœur ouvre la grande fenêtre.",
    "Nous avons trouvé la clé dans le jardin.",
    "En hiver, le bac ferme plus tôt.",
    "Le cuisinier coupe les oignons très finement.",
    "Personne ne sait à qui est ce vélo.",
]
KEYS = [f"menu.item_{number}" for number in range(len(GERMAN))]
PAIRS = list(zip(GERMAN, ENGLISH, strict=True))


def table(*rows, separator="\t"):
    return "".join(separator.join(row) + "\n" for row in rows)


def catalog(ids, texts, **header):
    fields = "".join(f'"{key.replace("_", "-")}: {value}\\n"\n' for key, value in header.items())
    entries = (f'\nmsgid "{key}"\nmsgstr "{text}"\n' for key, text in zip(ids, texts, strict=True))
    return f'msgid ""\nmsgstr ""\n{fields}{"".join(entries)}'


def memory(*units):
    """A TMX file. Each unit has its segments by their languages."""
    variant = '<tuv xml:lang="{}"><seg>{}</seg></tuv>'.format
    body = "".join(f"<tu>{''.join(variant(*item) for item in u.items())}</tu>\n" for u in units)
    return f"<tmx><header/><body>\n{body}</body></tmx>"


def save(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, list):
        content = "".join(f"{line}\n" for line in content)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
