"""Tests in production and in service, and the decisions on their samples."""
