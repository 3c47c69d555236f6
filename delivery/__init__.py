"""Contract delivery, EFP, invoices and the contract desk."""
