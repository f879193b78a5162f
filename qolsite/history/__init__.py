"""The pages that read the audit trail."""
