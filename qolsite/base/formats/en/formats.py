DATE_FORMAT = "j M Y"
DATETIME_FORMAT = "j M Y, H:i"
# Only forms that cannot be misread: 3/2/2026 means different days to different people.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%d %b %Y", "%d %B %Y"]
