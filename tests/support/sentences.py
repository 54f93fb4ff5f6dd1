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
