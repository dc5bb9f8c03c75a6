"""The kinds of message that a tool logs, in the order in which a user sees them."""

import logging

HEADLINE, WARNING, NOTE, COLUMN_READ = 25, logging.WARNING, logging.INFO, logging.DEBUG
# Galaxy shows about three short lines beside a dataset.
LONGEST_HEADLINE = 99


def headline(text: str) -> None:
    """A job's result in a few words, such as "35 consistent, 30 excluded"."""
    fits = len(text) <= LONGEST_HEADLINE
    shown = text if fits else text[: LONGEST_HEADLINE - 1] + "…"
    logging.getLogger("kovats").log(HEADLINE, shown)
