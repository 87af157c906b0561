"""Spreadsheets, maps and content XML in; CSV, XLSX and PDF out."""
