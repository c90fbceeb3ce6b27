/* A character vector of tickets that makes each string only when it is asked for. Making a million
   strings takes R many times as long as the lottery does, and most are never looked at.

   Its first datum is a raw vector of 32 bytes a ticket, or NULL once all the strings are made. Its
   second holds the strings so far, with "" for the rest. It is saved as a plain vector. */

#include <Rinternals.h>
#include <R_ext/Altrep.h>

#define TICKET_BYTES 32

void fairdraw_pin_library(void);

static R_altrep_class_t ticket_class;

static SEXP new_text(SEXP bytes) {
  SEXP strings = PROTECT(Rf_allocVector(STRSXP, XLENGTH(bytes) / TICKET_BYTES));
  SEXP text = R_new_altrep(ticket_class, bytes, strings);
  UNPROTECT(1);
  return text;
}

static R_xlen_t text_length(SEXP text) {
  return XLENGTH(R_altrep_data2(text));
}

static SEXP text_element(SEXP text, R_xlen_t i) {
  SEXP bytes = R_altrep_data1(text), strings = R_altrep_data2(text);
  if (bytes != R_NilValue && STRING_ELT(strings, i) == R_BlankString) {
    const Rbyte *ticket = RAW(bytes) + TICKET_BYTES * i;
    char hex[2 * TICKET_BYTES];
    for (int j = 0; j < TICKET_BYTES; j++) {
      hex[2 * j] = "0123456789abcdef"[ticket[j] >> 4];
      hex[2 * j + 1] = "0123456789abcdef"[ticket[j] & 15];
    }
    PROTECT(text);
    SET_STRING_ELT(strings, i, Rf_mkCharLen(hex, sizeof hex));
    UNPROTECT(1);
  }
  return STRING_ELT(strings, i);
}

static SEXP all_strings(SEXP text) {
  if (R_altrep_data1(text) != R_NilValue) {
    for (R_xlen_t i = 0, count = text_length(text); i < count; i++) text_element(text, i);
    R_set_altrep_data1(text, R_NilValue);
  }
  return R_altrep_data2(text);
}

static void *text_data(SEXP text, Rboolean writeable) {
  return (void *) STRING_PTR_RO(all_strings(text));
}

static const void *text_data_if_made(SEXP text) {
  return R_altrep_data1(text) == R_NilValue ? STRING_PTR_RO(R_altrep_data2(text)) : NULL;
}

static void set_text_element(SEXP text, R_xlen_t i, SEXP string) {
  PROTECT(string);
  SET_STRING_ELT(all_strings(text), i, string);
  UNPROTECT(1);
}

/* The bytes never change, so a copy shares them. NULL leaves the copying to R. */
static SEXP copy_text(SEXP text, Rboolean deep) {
  SEXP bytes = R_altrep_data1(text);
  return bytes == R_NilValue ? NULL : new_text(bytes);
}

SEXP fairdraw_ticket_text(SEXP bytes) {
  if (!ticket_class.ptr) {
    /* A result may outlive the package's namespace, so the class belongs to no library that R can
       unload, and its code stays in memory. */
    fairdraw_pin_library();
    ticket_class = R_make_altstring_class("tickets", "fairdraw", NULL);
    R_set_altrep_Length_method(ticket_class, text_length);
    R_set_altrep_Duplicate_method(ticket_class, copy_text);
    R_set_altvec_Dataptr_method(ticket_class, text_data);
    R_set_altvec_Dataptr_or_null_method(ticket_class, text_data_if_made);
    R_set_altstring_Elt_method(ticket_class, text_element);
    R_set_altstring_Set_elt_method(ticket_class, set_text_element);
  }
  return new_text(bytes);
}
