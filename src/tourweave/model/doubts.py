"""What the reader assumed, and the operator has not confirmed."""

from pydantic import ConfigDict

from tourweave.messages.stored import Text, WithCodes


class PossibleAnswer(WithCodes):
    """`value` is what the settings keep under the doubt's id, and `flag` gives it to a command.

    An answer that is not `likely` is there so that the right one is always on offer.
    """

    model_config = ConfigDict(frozen=True)

    value: str
    label: Text
    flag: str
    likely: bool = True


class Doubt(WithCodes):
    """Something that could change who goes where, and that the files do not settle.

    `id` owes nothing to row numbers or file names, so an answer holds for a later export too.
    """

    model_config = ConfigDict(frozen=True)

    id: str
    where: Text
    question: Text
    samples: tuple[Text, ...]
    assumed: PossibleAnswer
    others: tuple[PossibleAnswer, ...]


def likely_others(doubt: Doubt) -> list[PossibleAnswer]:
    return [answer for answer in doubt.others if answer.likely]
