"""The accelerator: `python -m hbvrep.warm MODULE ...` does what `python -m MODULE ...` does, but starts warm."""
