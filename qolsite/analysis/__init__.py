"""The Analysis page. Only a request for it loads the statistics libraries."""
