little_endian <- function(x, size) as.raw(x %/% 256^(seq_len(size) - 1) %% 256)

# A gzip file ends with its CRC-32 and its length.
crc_of <- function(bytes) utils::head(utils::tail(file_bytes(saved(bytes, gzfile)), 8L), 4L)

# A zip archive of these named texts, uncompressed, after PKWARE's APPNOTE. It may state another
# `method`, `flags` or `size`.
zip_of <- function(members, method = 0, flags = 0, size = NULL) {
  body <- index <- raw()
  for (i in seq_along(members)) {
    name <- encoded(names(members)[i])
    content <- if (is.raw(members[[i]])) members[[i]] else encoded(members[[i]])
    about <- c(
      little_endian(20, 2), little_endian(flags, 2), little_endian(method, 2), raw(4),
      crc_of(content), little_endian(length(content), 4),
      little_endian(if (is.null(size)) length(content) else size, 4), little_endian(length(name), 4)
    )
    at <- little_endian(length(body), 4)
    index <- c(index, encoded("PK\1\2"), raw(2), about, raw(10), at, name)
    body <- c(body, encoded("PK\3\4"), about, name, content)
  }
  count <- little_endian(length(members), 2)
  c(
    body, index, encoded("PK\5\6"), raw(4), count, count, little_endian(length(index), 4),
    little_endian(length(body), 4), raw(2)
  )
}
