"""The paper's claims, each computed afresh."""
