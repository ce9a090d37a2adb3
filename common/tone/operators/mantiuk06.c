/* Mantiuk, Myszkowski and Seidel, "A Perceptual Framework for Contrast Processing of High Dynamic
 * Range Images", 2006.  Contrast at every scale is turned into the eye's response, scaled or
 * equalised, and turned back.  The picture is rebuilt in one unweighted solve in the cosine
 * domain, where the paper iterates with weights; and the levels are blurred, not decimated.  */
#include "tone/operator.h"

#include "image/spectrum.h"

#define N_LEVELS 7
#define LARGEST_CONTRAST 12.0 /* in decades */
#define TABLE_SIZE 1024
#define FAINTEST_STOPS (-14.0f) /* log2 of the table's first contrast */
#define ENTRIES_A_STOP 56.0f
#define DISPLAY_STOPS 7.64f
#define USUAL_FACTOR 0.3f

typedef struct
{
  gdouble factor;
  gboolean equalise;
} Settings;

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, factor, "factor", LAT_RANGE (0.05, 1, 0.3),
                   .flags = LAT_LOGARITHMIC, .label = N_ ("Co_ntrast"),
                   .tooltip = N_ ("Lower compresses more and sharpens more")),
        LAT_PARAM (BOOL, Settings, equalise, "equalise", .label = N_ ("E_qualise contrast"),
                   .tooltip = N_ ("Spread the contrasts evenly, for a dramatic look")),
        LAT_PARAM_END };

/* The transducer as a table: entry N is the contrast of N just noticeable differences.  */
static GArray *
contrast_thresholds (void)
{
  GArray *thresholds = g_array_new (FALSE, TRUE, sizeof (gfloat));
  gdouble contrast = log10 (1.01);

  g_array_set_size (thresholds, 1);
  while (contrast < LARGEST_CONTRAST)
    {
      g_array_append_vals (thresholds, &(gfloat){ (gfloat) contrast }, 1);
      contrast += 0.0405 * pow (contrast, 0.6628) + 0.00042435 * pow (contrast, -0.38072);
    }
  return thresholds;
}

static gfloat
response_to (const GArray *thresholds, gfloat contrast)
{
  const gfloat *at = (const gfloat *) thresholds->data;
  guint n = 0;

  while (n + 2 < thresholds->len && at[n + 1] < contrast)
    n++;
  return (gfloat) n + (contrast - at[n]) / (at[n + 1] - at[n]);
}

static gfloat
table_contrast (gint index)
{
  return lat_exp2 (FAINTEST_STOPS + (gfloat) index / ENTRIES_A_STOP);
}

/* One level's gradients in stops, and where its contrasts fall in the tables.  */
typedef struct
{
  LatPlane *blur, *across, *down, *position;
} Level;

static Level
level_of (const LatPlane *transformed, const LatPlane *spectrum, gint k)
{
  Level level = { lat_plane_new_like (spectrum), NULL, NULL, lat_plane_new_like (spectrum) };
  const gfloat spread = (ldexpf (1, 2 * k) - 1) / (6 * (gfloat) G_LN2),
               to_decades = ldexpf (1 / LAT_STOPS_A_DECADE, k);

  LAT_EACH (i, spectrum)
    level.blur->data[i] = lat_exp2 (lat_max (spectrum->data[i] * spread, -40));

  g_autoptr (LatPlane) blurred = lat_plane_product (transformed, level.blur);
  lat_inverse_dct (blurred);
  lat_gradient (blurred, &level.across, &level.down);
  LAT_EACH (i, spectrum)
    level.position->data[i] = lat_clamp (
        (lat_log2 (to_decades
                   * sqrtf (lat_square (level.across->data[i]) + lat_square (level.down->data[i])))
         - FAINTEST_STOPS)
            * ENTRIES_A_STOP,
        0, TABLE_SIZE - 1);
  return level;
}

static void
clear_level (Level *level)
{
  lat_plane_free (level->blur);
  lat_plane_free (level->across);
  lat_plane_free (level->down);
  lat_plane_free (level->position);
}

/* Each contrast's rank among those of all levels, from 0 to 1.  Returns the 99th percentile.  */
static gfloat
rank_contrasts (const LatPlane *transformed, const LatPlane *spectrum, gint n_levels, gfloat *ranks)
{
  gdouble counts[TABLE_SIZE] = { 0 }, below = 0;
  gint high = 0;

  for (gint k = 0; k < n_levels; k++)
    {
      Level level = level_of (transformed, spectrum, k);

      LAT_EACH (i, spectrum)
        counts[(gint) level.position->data[i]]++;
      clear_level (&level);
    }
  for (gint i = 0; i < TABLE_SIZE; i++)
    {
      ranks[i] = (gfloat) (below / ((gdouble) lat_plane_size (spectrum) * n_levels));
      below += counts[i];
      high = ranks[i] < 0.99f ? i : high;
    }
  return table_contrast (high);
}

static void
tabulate_gains (const Settings *settings, const LatPlane *transformed, const LatPlane *spectrum,
                gint n_levels, gfloat *gains)
{
  g_autoptr (GArray) thresholds = contrast_thresholds ();
  const gfloat factor = (gfloat) settings->factor;
  gfloat ranks[TABLE_SIZE];
  const gfloat highest
      = settings->equalise
            ? response_to (thresholds, rank_contrasts (transformed, spectrum, n_levels, ranks))
            : 0;

  for (gint i = 0; i < TABLE_SIZE; i++)
    {
      const gfloat response
          = settings->equalise ? highest * ranks[i] : response_to (thresholds, table_contrast (i));

      gains[i] = lat_min (
          lat_lookup ((gfloat *) thresholds->data, (gint) thresholds->len, factor * response)
              / (factor * table_contrast (i)),
          20);
    }
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const gint n_levels = N_LEVELS + lat_scene_extra_levels (scene);
  g_autoptr (LatPlane) transformed = lat_plane_copy (scene->stops),
                       spectrum = lat_laplacian_spectrum (transformed->width, transformed->height);
  g_autoptr (LatPlane) target = lat_plane_new_filled (spectrum->width, spectrum->height, 0),
                       weight = lat_plane_copy (target);
  gfloat gains[TABLE_SIZE];

  lat_dct (transformed);
  transformed->data[0] = 0;
  tabulate_gains (data, transformed, spectrum, n_levels, gains);
  for (gint k = 0; k < n_levels; k++)
    {
      Level level = level_of (transformed, spectrum, k);

      LAT_EACH (i, spectrum)
        {
          const gfloat gain = lat_lookup (gains, TABLE_SIZE, level.position->data[i]);

          level.across->data[i] *= gain;
          level.down->data[i] *= gain;
        }

      g_autoptr (LatPlane) divergence = lat_divergence (level.across, level.down);
      lat_dct (divergence);
      LAT_EACH (i, spectrum)
        {
          target->data[i] += level.blur->data[i] * divergence->data[i];
          weight->data[i] += lat_square (level.blur->data[i]);
        }
      clear_level (&level);
    }
  LAT_EACH (i, spectrum)
    target->data[i] = i > 0 ? target->data[i] / (spectrum->data[i] * weight->data[i]) : 0;
  lat_inverse_dct (target);

  /* The paper stretches every result to the display's range, which hides most of the factor.  */
  const gfloat kept = scene->settings->anchor
                          ? sqrtf ((gfloat) ((const Settings *) data)->factor / USUAL_FACTOR)
                          : 1;
  lat_limit_range (target, scene, 0.1, DISPLAY_STOPS);
  lat_plane_scale (target, kept, 0);
  lat_model_finish (model, scene, target, NAN);
}

const LatOperator lat_operator_mantiuk06 = {
  .table = { .name = "mantiuk06",
             .label = N_ ("Contrast (Mantiuk)"),
             .blurb = N_ ("Crisp and textured. Good for stone, wood and machinery."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,
};
