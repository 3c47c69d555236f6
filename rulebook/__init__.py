"""The exchange's rules as dated data, and pure functions over them. No Django."""
