"""Worded scales of liking."""

from tourweave.reading.stems import Stems
from tourweave.reading.values.statuses import as_yes_or_no

LEVELS = {"most": 5, "much": 4, "some": 3, "little": 2, "none": 0}

# In the order in which they are tried: "not very keen" is none of "very" and "keen".
_WORDS = (  # not a message
    (
        "some",
        """neutral, neutre, neither, don t mind, do not mind, not sure, not bad, no preference,
        indifferent, egal, peu importe, da igual, 无所谓, 無所謂, どちらでも""",
    ),
    (
        "little",
        """not very, not preferred, not really, not so, not much, rather not, prefer not, slightly,
        a little, a bit, if needed, if necessary, if need be, if i must, last resort, low, less,
        weniger, eher nicht, notfalls, wenig, peu, plutôt pas, poco, pouco, liever niet, 不太,
        あまり""",
    ),
    (
        "none",
        """no, not, never, conflict, unavailable, hate*, dislike*, disagree, least, worst,
        uninterested, nicht, nein, kein*, ungern, pas, non, jamais, nada, nunca, não, niente, niet,
        nee, nie, ne, inte, nem, не, нет, 不, 没, ない, 싫, 않""",
    ),
    (
        "some",
        """maybe, perhaps, possibly, ok, okay, fine, somewhat, moderately, medium, acceptable,
        vielleicht, mittel, geht so, peut être, moyen*, quizá*, tal vez, algo, regular, forse,
        talvez, misschien, może, možná, kanske, может*, 一般, 还行, 可以, 普通, 보통""",
    ),
    (
        "most",
        """love*, very, extremely, really, strongly, definitely, must, favo*, top, best, most,
        high*, great, excellent, first, sehr, unbedingt, liebsten, beste*, très, adore*, beaucoup,
        absolument, muy, mucho, encanta*, molto, moltissimo, muito, heel, zeer, bardzo, velmi,
        určitě, mycket, nagyon, çok, очень, 非常, 很, 最, とても, ぜひ, 매우, 아주""",
    ),
    (
        "much",
        """like*, prefer*, keen, interest*, happy, good, agree, quite, want*, gern*, gut, intéress*,
        aime*, bien, interes*, gusta*, bastante, piace*, abbastanza, gosto, graag, chętnie, rád*,
        gärna, хочу, интерес*, 想, 喜欢, 喜歡, 兴趣, 興趣, たい, 興味, 좋, 관심""",
    ),
)
_SIGNS = {"◎": "most", "△": "little"}
_STEMS = [(level, Stems(words)) for level, words in _WORDS]


def liking(cell: str) -> str | None:
    """One of `LEVELS`, or None for words that are not known."""
    if level := _SIGNS.get(cell.strip()) or next(
        (level for level, stems in _STEMS if stems.within(cell)), None
    ):
        return level
    return {True: "much", False: "none", None: None}[as_yes_or_no(cell)]
