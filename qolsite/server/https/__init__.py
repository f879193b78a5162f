"""HTTPS without a proxy: a certificate that was given, or one from the study's own authority."""
