"""Prove the checks: put an error into each public model, and see a test and a chapter fail."""
