from toolkit.db.discovery import load_models

load_models(__package__)
