"""The paper's figures, from their captions' parameters."""
