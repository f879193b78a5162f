"""The pages that define the study's visits, and mark one as missed."""
