"""The report: one HTML page that compares the systems, with its tables and charts as files."""
