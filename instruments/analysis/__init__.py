"""The tables of a validation paper, from any instrument's forms. See docs/analysis.md.

Importing this package loads no statistics library; its modules do.
"""
