#!/usr/bin/env python3
from qolsite.cli import main

if __name__ == "__main__":
    main()
