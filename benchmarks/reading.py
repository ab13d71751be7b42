"""How often a random table is read rightly, doubted or refused: python -m benchmarks.reading [TABLES [FIRST_SEED]]

TABLES is the number for each study and wording. Each table that is misread with no true warning is printed in full.
"""

import sys
from collections import Counter

from tests.support.random_tables.cases import STUDIES, case_of
from tests.support.random_tables.judging import ACCEPTABLE, Outcome, verdict_on
from tests.support.random_tables.writing import FAMILIAR, NEVER_SEEN, USUAL

ASKED = (Outcome.DOUBTED, Outcome.REFUSED)


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main(tables: int = 400, first_seed: int = 70_000) -> None:
    totals: Counter[Outcome] = Counter()
    misread, by_advice = [], 0
    print_row("study", "headings", *(each.value for each in Outcome))
    print("|---" * (2 + len(Outcome)) + "|")
    for study in STUDIES:
        for wording in (USUAL, FAMILIAR, NEVER_SEEN):
            tally: Counter[Outcome] = Counter()
            for seed in range(first_seed, first_seed + tables):
                verdict = verdict_on(case := case_of(study, wording, seed))
                tally[verdict.outcome] += 1
                by_advice += verdict.outcome in ASKED and verdict.by_advice
                if verdict.outcome not in ACCEPTABLE:
                    title = f"{study}, {wording}, seed {seed}: {verdict.outcome.value}"
                    misread.append("\n".join([title, case.text, *verdict.story]))
            print_row(study, wording, *(tally[each] for each in Outcome))
            totals += tally
    print_row("all", "", *(f"{totals[each]:,}" for each in Outcome))
    asked = sum(totals[each] for each in ASKED)
    print(
        f"\nThe messages' own advice settled {by_advice:,} of the {asked:,} that were wrong with a doubt, or refused."
    )
    print("", *misread, sep="\n\n")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
