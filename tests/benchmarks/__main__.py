import sys

from tests.benchmarks.frame.running import main

sys.exit(main())
