#!/bin/sh
# Pastes the verifier's style and scripts, unchanged, into its page, to make the one file
# inst/verifier.html. That page is also forbidden to use the network.
set -eu

awk -F '"' -v policy="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'" '
  function paste(tag, file) {
    print "<" tag ">"
    while ((getline line < ("inst/verifier/" file)) > 0) print line
    print "</" tag ">"
  }
  /^<link rel="stylesheet"/ { paste("style", $4); next }
  /^<script src=/ { paste("script", $2); next }
  { print }
  /^<meta charset/ { print "<meta http-equiv=\"Content-Security-Policy\" content=\"" policy "\">" }
' inst/verifier/page.html >inst/verifier.html
