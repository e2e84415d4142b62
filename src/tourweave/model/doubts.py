"""What the reader assumed, and the operator has not confirmed."""

from pydantic import ConfigDict

from tourweave.messages.stored import Text, WithCodes


class PossibleAnswer(WithCodes):
    """One answer to a doubt. `Settings.answers` takes its `value`, and a command takes its `flag`.

    Answers that are not `likely` are listed so that the right one is always on offer.
    """

    model_config = ConfigDict(frozen=True)

    value: str
    label: Text
    flag: str
    likely: bool = True


class Doubt(WithCodes):
    """Something that could change who goes where, and that the files do not settle.

    `where` names the file or column, and `samples` quote it. The reader went on with the `assumed`
    answer. `id` does not depend on row numbers or file names, so an answer in `Settings.answers`
    holds for a later export too.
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
