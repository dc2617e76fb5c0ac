"""The OpenAPI document, built from the schemas and the glossary."""
