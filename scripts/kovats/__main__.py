import sys

from kovats.cli import main

sys.exit(main())
