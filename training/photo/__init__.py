"""The networks for photos: their examples, their layers and their training."""
