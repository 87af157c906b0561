"""Charts and maps as SVG, for pages and PDFs alike."""
