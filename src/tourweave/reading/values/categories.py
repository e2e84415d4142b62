"""Kinds of ticket, by the age of those who hold them."""

from functools import lru_cache

from tourweave.reading.stems import Stems, spaced

# Youngest first, since "Kleinkind" is an infant though it holds "Kind".
_CATEGORIES = {  # not a message
    "infants": Stems(
        """infant, infants, inf, baby, babies, babys, toddler*, kleinkind*, säugling*, bébé*,
        neonat*, niemowl*, младен*, bebek, 婴, 嬰, 幼児, 乳児, 유아"""
    ),
    "children": Stems(
        """child*, chd, chld, kid, kids, minor*, kind, kinder*, enfant*, enf, niño*, niña*, menor*,
        infantil*, bambin*, criança*, dzieci*, dziecko, děti, dítě, dětí, deti, barn, børn, laps*,
        gyerek*, gyermek*, çocuk*, дети, детей, детск*, ребен*, copii, djec*, dijete, deca, otroci,
        vaik*, bērn*, trẻ em, anak, παιδ*, 儿童, 兒童, 小孩, 孩子, 小童, 子供, 子ども, こども, 小人,
        아동, 어린이, 소아"""
    ),
    "youths": Stems(
        """youth*, yth, teen*, junior*, jugend*, jeune*, ado, ados, joven*, ragazz*, jongere*,
        młodzież, ungdom*, 青少年, 청소년"""
    ),
    "seniors": Stems(
        "senior*, snr, pensioner*, oap, rentner*, jubilad*, anzian*, idos*, 老人, 长者, 長者, 경로"
    ),
    "adults": Stems(
        """adult*, adt, adl, grown up*, student*, concession*, erw, erwachsen*, étudiant*,
        estudiante*, volw, volwassen*, doros*, dospěl*, vuxen, vuxna, voksen, voksne, aikui*,
        felnőtt*, yetişkin*, взросл*, ενήλικ*, odrasl*, suaug*, pieaug*, người lớn, dewasa, 成人,
        大人, 学生, 學生, 성인, 어른"""
    ),
}
_AFTER_A_NUMBER = {  # not a message
    word: category
    for category, words in {
        "infants": "i b bb",
        "children": "c ch k ki kd e n 小 童 儿 孩",
        "youths": "y",
        "seniors": "s sr sen 老",
        "adults": "a ad ads 大",
    }.items()
    for word in words.split()
}
OLDEST_OF = {"infants": 2, "children": 17, "youths": 17}


@lru_cache(maxsize=20_000)
def category_in(text: str) -> str | None:
    return next((name for name, stems in _CATEGORIES.items() if stems.within(text)), None)


def category_counted(word: str) -> str | None:
    """The category of a word after a number, where abbreviations such as "2A 1C" count too."""
    return _AFTER_A_NUMBER.get(spaced(word).strip()) or category_in(word)
