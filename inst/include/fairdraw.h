/* fairdraw's generators and samplers for C99 and C++11. See ?fairdraw_interface in R.

   Put fairdraw in both LinkingTo and Imports. There is nothing to link.

   Call fairdraw_init() once, on R's main thread. After that only fairdraw_borrow() and
   fairdraw_give_back() call R, and the rest may run on any thread. A stream belongs to one thread
   at a time. Nothing here jumps, throws or stops for an interrupt.

   Each draw is that of the R function named beside it, on the same stream. A package that was built
   against this header keeps working, with the same draws, on every later fairdraw.

   Names that end in an underscore are not for use. This file is under the MIT licence. */

#ifndef FAIRDRAW_H
#define FAIRDRAW_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
#include <algorithm>
#include <utility>
/* Rcpp and cpp11 need these to be set before R's headers are first read. */
#ifndef R_INTERNALS_H_
#ifndef R_NO_REMAP
#define R_NO_REMAP
#endif
#ifndef STRICT_R_HEADERS
#define STRICT_R_HEADERS
#endif
#endif
#endif

#include <Rinternals.h>
#include <R_ext/Rdynload.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Rises when something is added. Nothing is ever changed or taken away. */
#define FAIRDRAW_INTERFACE_VERSION 1

/* The largest bound, population and task: 2^53. */
#define FAIRDRAW_MAX_BOUND (UINT64_C(1) << 53)

/* What fairdraw_below() gives in place of an integer. */
#define FAIRDRAW_NO_INTEGER UINT64_MAX

/* What each function that returns an int gives. Take any value but 0 as a failure, since a later
   release may add more. A call that fails leaves the stream where it was. */
enum {
  FAIRDRAW_OK = 0,
  FAIRDRAW_UNAVAILABLE = 1,
  FAIRDRAW_BAD_KIND = 2,
  FAIRDRAW_BAD_SEED = 3,
  FAIRDRAW_BAD_BOUND = 4,
  FAIRDRAW_BAD_ARGUMENT = 5,
  FAIRDRAW_BAD_GENERATOR = 6,
  FAIRDRAW_MOVED = 7,
  FAIRDRAW_NO_MEMORY = 8,
  FAIRDRAW_INTERNAL = 9
};

/* A sentence for the user. It is static, and needs no fairdraw_init(). */
static inline const char *fairdraw_message(int status) {
  switch (status) {
  case FAIRDRAW_OK:
    return "No error.";
  case FAIRDRAW_UNAVAILABLE:
    return "fairdraw is not installed or is too old, or fairdraw_init() has not been called.";
  case FAIRDRAW_BAD_KIND:
    return "The kind must be \"aes\", \"sha256\", \"sha256-wide\" or \"cryptorandom\".";
  case FAIRDRAW_BAD_SEED:
    return "The seed must be UTF-8 text, not empty, and at most 1 MiB with its task.";
  case FAIRDRAW_BAD_BOUND:
    return "A bound, population, sample size or task is out of range.";
  case FAIRDRAW_BAD_ARGUMENT:
    return "A stream or pointer is missing, or a mean, sd, rate or weight cannot be used.";
  case FAIRDRAW_BAD_GENERATOR:
    return "`rng` must be a sound generator from rng_new() that can be moved, a seed, or NULL.";
  case FAIRDRAW_MOVED:
    return "The generator moved while it was borrowed, so random bytes may have been used twice.";
  case FAIRDRAW_NO_MEMORY:
    return "Cannot allocate enough memory. Ask for fewer values at a time.";
  default:
    return "fairdraw failed unexpectedly.";
  }
}

/* Only the package makes one, and it is larger than this. These fields let most single draws do
   without a call. Either pair of pointers may enclose nothing, and at least one always does. */
typedef struct fairdraw_stream {
  const unsigned char *next_, *end_;   /* The stream's next bytes. */
  const uint64_t *ready_, *ready_end_; /* Its next draws, if all are of the kind that tag_ names: */
  uint64_t tag_;                       /* integers below it, or the bits of these variates. */
} fairdraw_stream;

#define FAIRDRAW_NORMAL_ (FAIRDRAW_MAX_BOUND + 1)
#define FAIRDRAW_EXPONENTIAL_ (FAIRDRAW_MAX_BOUND + 2)

/* The package's routines. A later version adds to the end. */
typedef struct {
  int (*open_)(const char *, const char *, uint64_t, fairdraw_stream **);
  void (*close_)(fairdraw_stream *);
  int (*borrow_)(SEXP, fairdraw_stream **);
  int (*give_back_)(fairdraw_stream *, SEXP);
  uint64_t (*below_)(fairdraw_stream *, uint64_t);
  double (*uniform_)(fairdraw_stream *);
  double (*normal_)(fairdraw_stream *);
  double (*exponential_)(fairdraw_stream *);
  int (*fill_bytes_)(fairdraw_stream *, unsigned char *, size_t);
  int (*fill_below_)(fairdraw_stream *, uint64_t, uint64_t *, size_t);
  int (*fill_falling_)(fairdraw_stream *, uint64_t, uint64_t *, size_t);
  int (*fill_uniform_)(fairdraw_stream *, double *, size_t);
  int (*fill_normal_)(fairdraw_stream *, double, double, double *, size_t);
  int (*fill_exponential_)(fairdraw_stream *, double, double *, size_t);
  int (*sample_)(fairdraw_stream *, uint64_t, int, int *, size_t);
  int (*sample_large_)(fairdraw_stream *, uint64_t, int, double *, size_t);
  int (*sample_weighted_)(fairdraw_stream *, const double *, size_t, int, int *, size_t);
} fairdraw_routines_;

/* All the files of a package share this, so one fairdraw_init() serves them. */
#ifdef _WIN32
__attribute__((selectany))
#else
__attribute__((weak, visibility("hidden")))
#endif
const fairdraw_routines_ *fairdraw_1_ = NULL;

static inline SEXP fairdraw_find_(void *unused) {
  typedef const fairdraw_routines_ *(*finder)(int);
  SEXP name = PROTECT(Rf_mkString("fairdraw"));
  (void) unused;
  Rf_eval(PROTECT(Rf_lang2(Rf_install("loadNamespace"), name)), R_BaseEnv);
  UNPROTECT(2);
  fairdraw_1_ = ((finder) (void (*)(void)) R_GetCCallable("fairdraw", "interface"))(
    FAIRDRAW_INTERFACE_VERSION);
  return R_NilValue;
}

static inline SEXP fairdraw_ignore_(SEXP condition, void *unused) {
  (void) unused;
  return condition;
}

static inline void fairdraw_find_quietly_(void *unused) {
  R_tryCatchError(fairdraw_find_, unused, fairdraw_ignore_, unused);
}

/* ---- Opening and closing ---- */

/* Main thread only. Loads fairdraw, and gives 0 if it serves this header, or else
   FAIRDRAW_UNAVAILABLE. Once it has succeeded it does nothing more, and the routines stay in memory
   even if fairdraw is unloaded. */
static inline int fairdraw_init(void) {
  if (!fairdraw_1_) R_ToplevelExec(fairdraw_find_quietly_, NULL);
  return fairdraw_1_ ? FAIRDRAW_OK : FAIRDRAW_UNAVAILABLE;
}

#define FAIRDRAW_CALL_(call) (fairdraw_1_ ? fairdraw_1_->call : (int) FAIRDRAW_UNAVAILABLE)

/* rng_stream(rng_new(seed, kind), task), for a task from 0 to 2^53. `seed` is UTF-8, as
   Rf_translateCharUTF8() gives. On failure, *stream is NULL. */
static inline int fairdraw_try_open(const char *kind, const char *seed, uint64_t task,
                                    fairdraw_stream **stream) {
  if (stream) *stream = NULL;
  return FAIRDRAW_CALL_(open_(kind, seed, task, stream));
}

/* The same, for a caller who need not know why it gives NULL. */
static inline fairdraw_stream *fairdraw_open(const char *kind, const char *seed, uint64_t task) {
  fairdraw_stream *stream;
  fairdraw_try_open(kind, seed, task, &stream);
  return stream;
}

/* Frees a stream, or does nothing for NULL. A generator that it was borrowed from stays unmoved. */
static inline void fairdraw_close(fairdraw_stream *stream) {
  if (fairdraw_1_) fairdraw_1_->close_(stream);
}

/* Main thread only. A stream that carries on from `rng`, which is a generator, a seed or
   R_NilValue, as in the R functions. On failure, *stream is NULL.

   R_NilValue reads .Random.seed, so if you have called unif_rand(), call PutRNGstate() first. Under
   the hook it borrows the hook's generator. Otherwise it takes a key from R's, which moves now. */
static inline int fairdraw_borrow(SEXP rng, fairdraw_stream **stream) {
  if (stream) *stream = NULL;
  return FAIRDRAW_CALL_(borrow_(rng, stream));
}

/* Main thread only. Moves `rng` past what the stream drew, so that the next draws are new ones. If
   anything else has moved it since it was borrowed, this leaves it and gives FAIRDRAW_MOVED. The
   stream is closed whatever happens. */
static inline int fairdraw_give_back(fairdraw_stream *stream, SEXP rng) {
  return FAIRDRAW_CALL_(give_back_(stream, rng));
}

/* ---- Single draws. For a NULL stream, those that give a double give NaN. ---- */

static inline uint32_t fairdraw_word_(const unsigned char *b) {
  return (uint32_t) b[0] << 24 | (uint32_t) b[1] << 16 | (uint32_t) b[2] << 8 | b[3];
}

static inline uint64_t fairdraw_long_word_(const unsigned char *b) {
  return (uint64_t) fairdraw_word_(b) << 32 | fairdraw_word_(b + 4);
}

static inline int fairdraw_is_ready_(const fairdraw_stream *stream, uint64_t tag) {
  return stream && stream->tag_ == tag && stream->ready_ != stream->ready_end_;
}

static inline double fairdraw_ready_variate_(fairdraw_stream *stream) {
  double variate;
  memcpy(&variate, stream->ready_++, sizeof variate);
  return variate;
}

/* random_integers(1, 0, m - 1). It gives FAIRDRAW_NO_INTEGER, and draws nothing, for a NULL stream
   or an m that is not from 1 to 2^53. */
static inline uint64_t fairdraw_below(fairdraw_stream *stream, uint64_t m) {
  if (stream && m - 2 < FAIRDRAW_MAX_BOUND - 1) {
    const int spare = __builtin_clzll(m - 1);
    const unsigned char *next = stream->next_;
    uint64_t candidate;
    if (fairdraw_is_ready_(stream, m)) return *stream->ready_++;
    if (spare >= 32) {
      while (stream->end_ - next >= 4) {
        candidate = fairdraw_word_(next) >> (spare - 32);
        stream->next_ = next += 4;
        if (candidate < m) return candidate;
      }
    } else {
      while (stream->end_ - next >= 8) {
        candidate = fairdraw_long_word_(next) >> spare;
        stream->next_ = next += 8;
        if (candidate < m) return candidate;
      }
    }
  }
  return fairdraw_1_ ? fairdraw_1_->below_(stream, m) : FAIRDRAW_NO_INTEGER;
}

/* random_uniform(1). Every step here is exact, so no compiler setting can change the result. */
static inline double fairdraw_uniform(fairdraw_stream *stream) {
  if (stream && stream->end_ - stream->next_ >= 8) {
    const int64_t odd = (int64_t) (fairdraw_long_word_(stream->next_) >> 11 | 1);
    stream->next_ += 8;
    return (double) odd / 9007199254740992.0;
  }
  return fairdraw_1_ ? fairdraw_1_->uniform_(stream) : (double) NAN;
}

/* random_normal(1) */
static inline double fairdraw_normal(fairdraw_stream *stream) {
  if (fairdraw_is_ready_(stream, FAIRDRAW_NORMAL_)) return fairdraw_ready_variate_(stream);
  return fairdraw_1_ ? fairdraw_1_->normal_(stream) : (double) NAN;
}

/* random_exponential(1) */
static inline double fairdraw_exponential(fairdraw_stream *stream) {
  if (fairdraw_is_ready_(stream, FAIRDRAW_EXPONENTIAL_)) return fairdraw_ready_variate_(stream);
  return fairdraw_1_ ? fairdraw_1_->exponential_(stream) : (double) NAN;
}

/* ---- Bulk draws. Each writes `count` values to `out`. After a failure, do not use them. ---- */

/* random_bytes(count) */
static inline int fairdraw_fill_bytes(fairdraw_stream *stream, unsigned char *out, size_t count) {
  return FAIRDRAW_CALL_(fill_bytes_(stream, out, count));
}

/* random_integers(count, 0, m - 1), for an m from 1 to 2^53. */
static inline int fairdraw_fill_below(fairdraw_stream *stream, uint64_t m, uint64_t *out,
                                      size_t count) {
  return FAIRDRAW_CALL_(fill_below_(stream, m, out, count));
}

/* random_uniform(count) */
static inline int fairdraw_fill_uniform(fairdraw_stream *stream, double *out, size_t count) {
  return FAIRDRAW_CALL_(fill_uniform_(stream, out, count));
}

/* random_normal(count, mean, sd). Both must be finite, and sd at least 0. Your own mean + sd * z
   may differ in its last bit, since some compilers fuse the two steps. */
static inline int fairdraw_fill_normal(fairdraw_stream *stream, double mean, double sd, double *out,
                                       size_t count) {
  return FAIRDRAW_CALL_(fill_normal_(stream, mean, sd, out, count));
}

/* random_exponential(count, rate), for a finite rate above 0. */
static inline int fairdraw_fill_exponential(fairdraw_stream *stream, double rate, double *out,
                                            size_t count) {
  return FAIRDRAW_CALL_(fill_exponential_(stream, rate, out, count));
}

/* ---- Samples. Items are numbered FROM 1, as in R, so `out` can be the data of an R vector. ---- */

/* sample_int_unbiased(n, count, replace), for an n of at most 2^31 - 1. */
static inline int fairdraw_sample(fairdraw_stream *stream, uint64_t n, int replace, int *out,
                                  size_t count) {
  return FAIRDRAW_CALL_(sample_(stream, n, replace, out, count));
}

/* The same, for an n of at most 2^53. */
static inline int fairdraw_sample_large(fairdraw_stream *stream, uint64_t n, int replace,
                                        double *out, size_t count) {
  return FAIRDRAW_CALL_(sample_large_(stream, n, replace, out, count));
}

/* sample_int_unbiased(n, count, replace, prob), for an n of at most 2^31 - 1. The n weights must be
   finite and at least 0, and enough of them positive. They must not overlap `out`. */
static inline int fairdraw_sample_weighted(fairdraw_stream *stream, const double *prob, size_t n,
                                           int replace, int *out, size_t count) {
  return FAIRDRAW_CALL_(sample_weighted_(stream, prob, n, replace, out, count));
}

#undef FAIRDRAW_CALL_

#ifdef __cplusplus
} /* extern "C" */

namespace fairdraw {
inline namespace v1 {

/* Owns a stream. It can be moved but not copied, since a copy would repeat the draws.

   It never throws. Its methods give the error values of the functions above, and status() keeps the
   first failure, so one test after a loop is enough.

   It is a UniformRandomBitGenerator. But the C++ standard does not fix the algorithms of
   std::shuffle, std::sample or the distributions in <random>, so their results differ between
   compilers. Use the methods here in their place. */
class stream {
public:
  stream(const char *kind, const char *seed, uint64_t task) noexcept {
    note(fairdraw_try_open(kind, seed, task, &stream_));
  }

  /* Main thread only. Without give_back(), `rng` stays unmoved. */
  static stream borrow(SEXP rng) noexcept {
    stream borrowed;
    borrowed.note(fairdraw_borrow(rng, &borrowed.stream_));
    return borrowed;
  }

  /* Main thread only. It closes the stream and gives status(). After any failure, `rng` stays
     unmoved. */
  int give_back(SEXP rng) noexcept {
    if (status_ == FAIRDRAW_OK) {
      note(fairdraw_give_back(stream_, rng));
    } else {
      fairdraw_close(stream_);
    }
    stream_ = nullptr;
    return status_;
  }

  stream(stream &&other) noexcept { swap(other); }
  stream &operator=(stream &&other) noexcept {
    stream(std::move(other)).swap(*this);
    return *this;
  }
  stream(const stream &) = delete;
  stream &operator=(const stream &) = delete;
  ~stream() { fairdraw_close(stream_); }

  int status() const noexcept { return status_; }

  /* Whether it is open, and nothing has failed. */
  explicit operator bool() const noexcept { return stream_ && status_ == FAIRDRAW_OK; }

  /* For the C functions, whose failures status() does not see. */
  fairdraw_stream *get() noexcept { return stream_; }

  uint64_t below(uint64_t m) noexcept {
    const uint64_t value = fairdraw_below(stream_, m);
    if (value == FAIRDRAW_NO_INTEGER) note(stream_ ? FAIRDRAW_BAD_BOUND : FAIRDRAW_BAD_ARGUMENT);
    return value;
  }
  double uniform() noexcept { return fairdraw_uniform(opened()); }
  double normal() noexcept { return fairdraw_normal(opened()); }
  double exponential() noexcept { return fairdraw_exponential(opened()); }

  int fill_bytes(unsigned char *out, size_t count) noexcept {
    return note(fairdraw_fill_bytes(stream_, out, count));
  }
  int fill_below(uint64_t m, uint64_t *out, size_t count) noexcept {
    return note(fairdraw_fill_below(stream_, m, out, count));
  }
  int fill_uniform(double *out, size_t count) noexcept {
    return note(fairdraw_fill_uniform(stream_, out, count));
  }
  int fill_normal(double mean, double sd, double *out, size_t count) noexcept {
    return note(fairdraw_fill_normal(stream_, mean, sd, out, count));
  }
  int fill_exponential(double rate, double *out, size_t count) noexcept {
    return note(fairdraw_fill_exponential(stream_, rate, out, count));
  }
  int sample(uint64_t n, bool replace, int *out, size_t count) noexcept {
    return note(fairdraw_sample(stream_, n, replace, out, count));
  }
  int sample_large(uint64_t n, bool replace, double *out, size_t count) noexcept {
    return note(fairdraw_sample_large(stream_, n, replace, out, count));
  }
  int sample_weighted(const double *prob, size_t n, bool replace, int *out, size_t count) noexcept {
    return note(fairdraw_sample_weighted(stream_, prob, n, replace, out, count));
  }

  /* x[sample_int_unbiased(length(x))], in place. */
  template <class RandomIterator> int shuffle(RandomIterator first, RandomIterator last) {
    if (!stream_ || last < first) return note(FAIRDRAW_BAD_ARGUMENT);
    using distance = decltype(last - first);
    uint64_t picks[256];
    /* Each step swaps its item to the end of those left, so the order comes out reversed. */
    for (distance left = last - first; left > 0;) {
      const size_t count = left < 256 ? static_cast<size_t>(left) : 256;
      const uint64_t bound = static_cast<uint64_t>(left);
      const int status = fairdraw_1_->fill_falling_(stream_, bound, picks, count);
      if (status) return note(status);
      for (size_t i = 0; i < count; i++) {
        const distance pick = static_cast<distance>(picks[i]);
        if (pick != --left) std::iter_swap(first + pick, first + left);
      }
    }
    std::reverse(first, last);
    return FAIRDRAW_OK;
  }

  /* Two draws below 2^32, the high half first. Test the stream before you hand it to <random>: one
     that is not open gives max() every time, on which a distribution may never return. */
  using result_type = uint64_t;
  static constexpr result_type(min)() noexcept { return 0; }
  static constexpr result_type(max)() noexcept { return UINT64_MAX; }
  result_type operator()() noexcept {
    const uint64_t high = below(UINT64_C(1) << 32);
    return high << 32 | below(UINT64_C(1) << 32);
  }

private:
  stream() noexcept {}

  void swap(stream &other) noexcept {
    std::swap(stream_, other.stream_);
    std::swap(status_, other.status_);
  }

  int note(int status) noexcept {
    if (status_ == FAIRDRAW_OK) status_ = status;
    return status;
  }

  fairdraw_stream *opened() noexcept {
    if (!stream_) note(FAIRDRAW_BAD_ARGUMENT);
    return stream_;
  }

  fairdraw_stream *stream_ = nullptr;
  int status_ = FAIRDRAW_OK;
};

} /* namespace v1 */
} /* namespace fairdraw */
#endif

#endif
