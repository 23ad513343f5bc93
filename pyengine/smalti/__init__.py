"""Turn a photo into pixel art."""
