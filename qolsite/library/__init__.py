"""The pages about the study's instruments, and an administrator's changes to them."""
