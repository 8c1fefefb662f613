"""`python -m nctdist`."""

import sys

from nctdist._cli import main

if __name__ == "__main__":
    sys.exit(main())
