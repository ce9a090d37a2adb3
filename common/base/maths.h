/* Scalar functions that the compiler can turn into vector code.  */
#pragma once

#include "base/base.h"

/* Marks a hot loop, to be built for each instruction set.  The newer ones fuse multiplications
 * with additions, so their last bits differ.  */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(LAT_NO_CLONES)
#define LAT_VECTORISED                                                                             \
  __attribute__ ((target_clones ("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define LAT_VECTORISED
#endif

/* Put this before a loop whose iterations do not depend on each other.  */
#ifdef __clang__
#define LAT_INDEPENDENT
#else
#define LAT_INDEPENDENT _Pragma ("GCC ivdep")
#endif

#define LAT_INLINE static inline __attribute__ ((always_inline))

#define LAT_MIDDLE_GREY 0.18f
#define LAT_STOPS_A_DECADE 3.321928f
#define LAT_TINY 1e-30f

/* Each gives B when A is NaN.  */
LAT_INLINE gfloat
lat_min (gfloat a, gfloat b)
{
  return a < b ? a : b;
}

LAT_INLINE gfloat
lat_max (gfloat a, gfloat b)
{
  return a > b ? a : b;
}

LAT_INLINE gfloat
lat_clamp (gfloat x, gfloat low, gfloat high)
{
  return lat_min (lat_max (x, low), high);
}

LAT_INLINE gfloat
lat_max3 (gfloat a, gfloat b, gfloat c)
{
  return lat_max (lat_max (a, b), c);
}

LAT_INLINE gfloat
lat_min3 (gfloat a, gfloat b, gfloat c)
{
  return lat_min (lat_min (a, b), c);
}

LAT_INLINE gfloat
lat_mix (gfloat a, gfloat b, gfloat share)
{
  return a + share * (b - a);
}

LAT_INLINE gfloat
lat_square (gfloat x)
{
  return x * x;
}

LAT_INLINE gfloat
lat_smoothstep (gfloat from, gfloat to, gfloat x)
{
  const gfloat t = lat_clamp ((x - from) * (1 / (to - from)), 0, 1);

  return t * t * (3 - 2 * t);
}

typedef union
{
  gfloat real;
  gint32 bits;
} LatBits;

/* log2 (X) to within 1e-6, by the series of atanh.  Zero gives about -100.  */
LAT_INLINE gfloat
lat_log2 (gfloat x)
{
  LatBits value = { .real = lat_max (x, LAT_TINY) };
  const gint32 exponent = (value.bits - 0x3f3504f3) >> 23; /* splits at the root of 2 */

  value.bits -= exponent * (1 << 23);

  const gfloat s = (value.real - 1) / (value.real + 1), s2 = s * s;
  return (gfloat) exponent
         + s * (2.88539008f + s2 * (0.96179669f + s2 * (0.57707802f + s2 * 0.41219858f)));
}

/* 2 to the power X, with a relative error of 2e-7, by a Taylor series.  */
LAT_INLINE gfloat
lat_exp2 (gfloat x)
{
  const gfloat held = lat_clamp (x, -125, 126);
  const gint32 biased = (gint32) (held + 127.5f);
  const gfloat f = held - (gfloat) (biased - 127);
  const LatBits whole = { .bits = biased << 23 };

  return whole.real
         * (1
            + f
                  * (0.69314718f
                     + f
                           * (0.24022651f
                              + f
                                    * (0.05550411f
                                       + f
                                             * (0.00961813f
                                                + f * (0.00133336f + f * 0.00015404f))))));
}

LAT_INLINE gfloat
lat_pow (gfloat x, gfloat power)
{
  return lat_exp2 (power * lat_log2 (x));
}

/* The Gaussian exp (-x^2 / 2).  It stays above the denormal numbers, which are slow.  */
LAT_INLINE gfloat
lat_bell (gfloat x)
{
  return lat_exp2 (lat_max (-0.72134752f * x * x, -60));
}

/* The sRGB curve of IEC 61966-2-1, from light to code and back.  */
LAT_INLINE gfloat
lat_encode (gfloat light)
{
  const gfloat curved = 1.055f * lat_pow (light, 1 / 2.4f) - 0.055f;

  return light <= 0.0031308f ? 12.92f * light : curved;
}

LAT_INLINE gfloat
lat_decode (gfloat code)
{
  const gfloat curved = lat_pow ((code + 0.055f) / 1.055f, 2.4f);

  return code <= 0.04045f ? code / 12.92f : curved;
}

LAT_INLINE gfloat
lat_lookup_within (const gfloat *table, gint size, gfloat position)
{
  const gint below = MIN ((gint) position, size - 2);

  return lat_mix (table[below], table[below + 1], position - (gfloat) below);
}

/* Linear interpolation in TABLE, of SIZE entries.  POSITION is clamped to the table.  */
LAT_INLINE gfloat
lat_lookup (const gfloat *table, gint size, gfloat position)
{
  return lat_lookup_within (table, size, lat_clamp (position, 0, (gfloat) (size - 1)));
}

/* lat_lookup() for COUNT positions, in place.  It runs in three loops so that the first and the
 * last vectorise; the middle one fetches both neighbouring entries in one load.  */
LAT_INLINE void
lat_lookup_all (const gfloat *restrict table, gint size, gfloat *restrict values, gint count)
{
  enum
  {
    BLOCK = 128
  };

  for (gint start = 0; start < count; start += BLOCK, values += BLOCK)
    {
      const gint length = MIN (count - start, BLOCK);
      gfloat pairs[2 * BLOCK];
      gint below[BLOCK];

      for (gint i = 0; i < length; i++)
        {
          const gfloat position = lat_clamp (values[i], 0, (gfloat) (size - 1));

          below[i] = MIN ((gint) position, size - 2);
          values[i] = position - (gfloat) below[i];
        }
#pragma GCC unroll 8
      for (gint i = 0; i < length; i++)
        memcpy (pairs + 2 * i, table + below[i], 2 * sizeof *table);
      for (gint i = 0; i < length; i++)
        values[i] = lat_mix (pairs[2 * i], pairs[2 * i + 1], values[i]);
    }
}

/* Sets OUT to the entries of TABLE at COUNT INDICES.  Unrolled, this beats a gather instruction. */
LAT_INLINE void
lat_gather (const gfloat *restrict table, const gint *restrict indices, gfloat *restrict out,
            gint count)
{
#pragma GCC unroll 8
  for (gint i = 0; i < count; i++)
    out[i] = table[indices[i]];
}
