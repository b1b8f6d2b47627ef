import sys

from taxigui.cli import main

sys.exit(main())
