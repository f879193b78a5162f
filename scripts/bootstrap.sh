# Runs bootstrap.py with the first Python that is new enough.
for python in python3 python3.11 python3.12 python3.13 python3.14 python3.15 python; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
        exec "$python" "$(dirname "$0")/bootstrap.py" "$@"
    fi
done
echo "qolsite needs Python 3.11 or newer, and none was found. Install it from python.org." >&2
exit 1
