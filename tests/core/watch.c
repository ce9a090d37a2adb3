/* Every picture that a test has a tool make is compared with the one that it made before, so that
 * no change goes unseen.  A picture is kept as a few sums of its levels with random signs: the
 * change in each is about the root mean square of the change in the pixels.  The mean of each
 * measurement behind a decision is compared too, since it may be well off before the decision
 * changes.  tests/renew-references renews them.  */
#include "support.h"

#define N_SUMS 3
#define MOST_A_CLAIM 120

/* Other compilers and libraries round otherwise.  */
#define TOLERANCE_LEVELS 0.05
#define LEVELS_A_STOP 24
#define DARKEST 0.004f
#define TOLERANCE_SHARE 0.01 /* of a measurement's mean size */
#define TOLERANCE_NEAR_ZERO 0.0001

typedef struct
{
  double sum, sum_of_sizes, count;
} Tally;

static GKeyFile *known;
static const char *claim;
static int n_seen;
static GHashTable *tallies;
G_LOCK_DEFINE_STATIC (tallies);

gboolean
is_renewing (void)
{
  return g_getenv ("LATITUDE_RENEW") != NULL;
}

static char *
file_path (void)
{
  g_autofree char *program = g_path_get_basename (g_get_prgname ());

  return g_strconcat (REFERENCES "/", program + strlen ("test-"), ".ini", NULL);
}

static void
take_sums (const LatPicture *picture, double sums[N_SUMS])
{
  guint32 state = 1;

  for (int c = 0; c < (picture->alpha ? 4 : 3); c++)
    LAT_EACH (i, picture->rgb[0])
      {
        const float level
            = c < 3 ? LEVELS_A_STOP * lat_log2 (fabsf (picture->rgb[c]->data[i]) + DARKEST)
                    : 255 * picture->alpha->data[i];

        state = state * 1664525 + 1013904223;
        for (int k = 0; k < N_SUMS; k++)
          sums[k] += state >> (31 - k) & 1 ? level : -level;
      }
  for (int k = 0; k < N_SUMS; k++)
    sums[k] = round (1000 * sums[k] / sqrt (3.0 * (double) lat_plane_size (picture->rgb[0])));
}

void
watch_claim (const char *path)
{
  claim = path;
  n_seen = 0;
}

void
watch_picture (const LatPicture *picture, const char *options)
{
  if (!claim || ++n_seen > MOST_A_CLAIM)
    return;

  g_autofree char *key = g_strdup_printf ("%d", n_seen);
  double sums[N_SUMS] = { 0 };
  take_sums (picture, sums);
  if (is_renewing ())
    {
      g_key_file_set_double_list (known, claim, key, sums, N_SUMS);
      return;
    }

  g_autofree double *before = g_key_file_get_double_list (known, claim, key, NULL, NULL);
  double change = 0;
  for (int k = 0; k < N_SUMS; k++)
    change = before ? fmax (change, fabs (sums[k] - before[k]) / 1000) : INFINITY;
  if (!(change <= TOLERANCE_LEVELS))
    g_test_fail_printf ("picture %d (%.80s) has changed by %.3f levels; if that is meant, run "
                        "tests/renew-references",
                        n_seen, options, change);
}

void
watch_number (const char *name, double value)
{
  G_LOCK (tallies);
  Tally *tally = g_hash_table_lookup (tallies, name);
  if (!tally)
    g_hash_table_insert (tallies, g_strdup (name), tally = g_new0 (Tally, 1));
  value = isfinite (value) ? value : -1;
  *tally = (Tally){ tally->sum + value, tally->sum_of_sizes + fabs (value), tally->count + 1 };
  G_UNLOCK (tallies);
}

static void
on_trace (const char *domain G_GNUC_UNUSED, GLogLevelFlags level G_GNUC_UNUSED, const char *message,
          gpointer data G_GNUC_UNUSED)
{
  const char *space = strrchr (message, ' ');
  g_autofree char *name = g_strndup (message, space - message);

  watch_number (name, g_ascii_strtod (space + 1, NULL));
}

void
compare_numbers (void)
{
  g_autoptr (GList) names = g_list_sort (g_hash_table_get_keys (tallies), (GCompareFunc) strcmp);

  for (const GList *name = names; claim && name; name = name->next)
    {
      const Tally *tally = g_hash_table_lookup (tallies, name->data);
      const double mean = tally->sum / tally->count;
      char text[G_ASCII_DTOSTR_BUF_SIZE];

      if (is_renewing ())
        g_key_file_set_value (known, claim, name->data,
                              g_ascii_formatd (text, sizeof text, "%.4g", mean));

      const double before = g_key_file_get_double (known, claim, name->data, NULL);
      if (!(fabs (mean - before)
            <= TOLERANCE_SHARE * tally->sum_of_sizes / tally->count + TOLERANCE_NEAR_ZERO))
        g_test_fail_printf (
            "%s has changed from %g to %g; if that is meant, run tests/renew-references",
            (char *) name->data, before, mean);
    }
  g_hash_table_remove_all (tallies);
}

void
start_watching (void)
{
  g_autofree char *path = file_path ();

  known = g_key_file_new ();
  if (!is_renewing ())
    g_key_file_load_from_file (known, path, G_KEY_FILE_NONE, NULL);
  tallies = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  g_setenv ("LATITUDE_TRACE", "1", TRUE);
  g_log_set_handler (LAT_TRACE_DOMAIN, G_LOG_LEVEL_MESSAGE, on_trace, NULL);
}

void
finish_watching (void)
{
  g_autofree char *path = file_path (), *first = g_key_file_get_start_group (known);

  if (first && is_renewing ())
    g_assert_true (g_key_file_save_to_file (known, path, NULL));
  g_clear_pointer (&known, g_key_file_unref);
}
