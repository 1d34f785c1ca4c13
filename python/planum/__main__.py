"""The `planum` command, which `pip install` provides and `python -m planum` runs."""

import signal
import sys

from . import _core


def main() -> int:
    # The command runs without the GIL, so Python would see Ctrl-C only when it has finished.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.command(["planum", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
