/* The fuzz targets without the fuzzer: on what it once found, and on seeded mutations.  */
#include "core/support.h"
#include "targets.h"

CLAIM ("/fuzz/parsers-survive-cut-and-mutated-samples")
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (const FuzzTarget *target = fuzz_targets; target->name; target++)
    {
      g_autoptr (GBytes) sample = target->sample ();
      const int size = (int) g_bytes_get_size (sample);

      for (int round = 0; round < 600; round++)
        {
          g_autofree guint8 *bytes = g_memdup2 (g_bytes_get_data (sample, NULL), size);

          bytes[g_rand_int_range (random, 0, size)]
              = round % 3 ? bytes[g_rand_int_range (random, 0, size)]
                          : (guint8) g_rand_int (random);
          target->parse (bytes, round % 4 ? size : g_rand_int_range (random, 0, size));
        }
    }
}

CLAIM ("/fuzz/hundreds-of-different-primaries-do-not-overflow-babl")
{
  for (int i = 0; i < 300; i++)
    {
      g_autofree char *text = g_strdup_printf (
          "#?\nPRIMARIES= 0.%d 0.31 0.3 0.6 0.15 0.06 0.3127 0.329\n\n-Y 1 +X 1\n\x80\x80\x80\x81",
          500 + i);
      g_autoptr (LatPicture) picture
          = lat_radiance_load (write_scratch ("primaries.hdr", text, -1), NULL);

      g_assert_cmpfloat (pixel (picture, 0, 0, 0), ==, 1);
    }
}
