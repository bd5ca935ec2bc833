"""What a paper starts from: its models, assumptions and readings, and what the names in its config mean."""
