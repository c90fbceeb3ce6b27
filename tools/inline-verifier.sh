#!/bin/sh
# Pastes the verifier's style and scripts, unchanged, into its page, to make the one file
# inst/verifier.html. That page is also forbidden to use the network.
set -eu

policy="default-src 'none'; script-src 'unsafe-inline'; worker-src blob:; style-src 'unsafe-inline'"
awk -F '"' -v policy="$policy" '
  function paste(tag, attribute, file) {
    print "<" tag attribute ">"
    while ((getline line < ("inst/verifier/" file)) > 0) print line
    close("inst/verifier/" file)
    print "</" tag ">"
  }
  /^<link rel="stylesheet"/ { paste("style", "", $4); next }
  /^<script src=/ { paste("script", $3 ~ /data-checks/ ? " data-checks" : "", $2); next }
  { print }
  /^<meta charset/ { print "<meta http-equiv=\"Content-Security-Policy\" content=\"" policy "\">" }
' inst/verifier/page.html >inst/verifier.html
