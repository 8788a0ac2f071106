"""`python -m symresp`."""

import sys

from symresp.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
