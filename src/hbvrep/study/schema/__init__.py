"""The keys of every config file. config/README.md and the JSON Schemas are generated from these."""
