"""Tests in a real browser. As a package they share it, and close it before other tests run."""
