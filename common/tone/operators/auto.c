/* Latitude's own operator.  A local Laplacian filter narrows the range of the lighting and leaves
 * texture alone; a film-like curve follows; and the photographer's normal exposure decides how
 * bright that comes out, so that night stays night and snow stays white.  */
#include "tone/operator.h"

#include "image/blur.h"
#include "base/parallel.h"
#include "image/edge-aware.h"
#include "tone/key.h"
#include "tone/texture.h"

/* Lighting.  The scene's stops at these percentiles stand for its histogram.  */
static const gdouble percents[] = { 1, 4, 10, 25, 50, 70, 82, 90, 95, 99, 99.9 };

#define N_PERCENTILES ((gint) G_N_ELEMENTS (percents))
#define MEDIAN 4

/* In a natural print, the cubic means of the pixels' distances below and above the median are this
 * many stops.  */
#define NATURAL_DEPTH 1.5f
#define NATURAL_HEADROOM 1.3f
#define DENSITY_POWER 0.25f

#define TABLE_SPACING 0.125f /* stops */
#define TABLE_SIZE (2 * 8 * 24 + 1)
#define BEND_STOPS 0.6 /* the slope changes this gradually, so that no sky shows a band */

#define LEAST_LIGHTING 0.25f /* the share that is always kept, so that windows outshine walls */
#define NIGHT_RESTRAINT 0.2f /* night scenes are compressed this much less, so that lamps glow */
#define STRONGEST_FLATTENING 0.25f /* extra compression at the slider's end, in any scene */
#define TEXTURE_STOPS 1.0f         /* smaller differences are texture, and are never narrowed */
#define DARK_TEXTURE_STOPS 0.6f    /* the same for dark detail; more would darken beside edges */
#define TEXTURE_GAIN 0.6f          /* with Detail at its end; more would look like a filter */
#define PYRAMID_LEVELS 7           /* reach a quarter of the picture, so that no halo has an edge */

/* The shoulder flattens areas that lie this many stops above the median.  To make up for that,
 * shadows within them are deepened, and a wider range counts as texture.  */
#define SHOULDER_FROM 0.5f
#define SHOULDER_TO 2.0f
#define SHOULDER_DEEPENING 0.3f
#define SHOULDER_WIDENING 0.8f

/* The curve.  */
#define CONTRAST 1.3f       /* in the mid-tones, as a camera's standard style */
#define LEAST_HEADROOM 2.5f /* stops from middle grey to white: mist is not stretched to white */
#define PAPER_WHITE_PERCENT 99.9 /* only glints are brighter than white */
#define BLEACHING_STOPS 1.5f     /* the range over which clipped areas fade to white */
#define UNMETERED_SHIFT (-1.7f)  /* puts the average at middle grey */

/* Mean display codes.  */
#define NIGHT_BRIGHTNESS 0.28f /* dark enough to read as night */

/* The target brightness is this share of the normal exposure's, plus this constant.  Opening the
 * shadows thus brightens a dark picture most.  */
#define NORMAL_SHARE 0.65f
#define OPENED_SHADOWS 0.22f

/* Light too faint for any frame to record is shown at level 10 at most.  Just above it, the curve's
 * slope is limited to this.  */
#define SHOWN_BLACK 0.003f
#define STEEPEST_RISE 1.2f

/* A camera applies its curve to each channel, so saturation grows with the curve's slope.  Here the
 * same gain is applied without changing the hue.  It fades out in the deepest shadows, whose colour
 * is noise, and towards white.  */
#define LEAST_RICHNESS 0.75f
#define MOST_RICHNESS 1.5f
#define COLOUR_NOISE_CODE 0.1f
#define SHADOW_RICHNESS 1.6f /* a camera's toe is steeper than its mid-tones, by this power */
#define PALING_FROM 0.15f
#define PALING_TO 0.8f

/* For each slider: the stops by which it shifts the curve's input at its end, and the display code
 * at which its effect ends.  */
#define SHADOWS_STOPS 1.2
#define SHADOWS_END 0.6f
#define HIGHLIGHTS_STOPS 0.8
#define HIGHLIGHTS_START 0.4f

typedef struct
{
  gdouble compression, detail, brightness, shadows, highlights, night;
} Settings;

enum
{
  WHITE,
  CLIPPED,
  RICHNESS
};

static const LatParam params[]
    = { LAT_PARAM (DOUBLE, Settings, compression, "compression", LAT_RANGE (0, 1, 0.5),
                   .label = N_ ("Co_mpression"),
                   .tooltip = N_ ("How far the lighting is evened out")),
        LAT_PARAM (DOUBLE, Settings, detail, "detail", LAT_RANGE (0, 1, 0.5),
                   .label = N_ ("_Detail"), .tooltip = N_ ("How much texture is brought out")),
        LAT_PARAM (DOUBLE, Settings, brightness, "brightness", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("_Brightness"),
                   .tooltip = N_ ("Moves the mid-tones, and keeps white where it is")),
        LAT_PARAM (DOUBLE, Settings, shadows, "shadows", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("Shado_ws"), .tooltip = N_ ("Deepens or opens the shadows")),
        LAT_PARAM (DOUBLE, Settings, highlights, "highlights", LAT_RANGE (-1, 1, 0),
                   .label = N_ ("Hi_ghlights"),
                   .tooltip = N_ ("Holds the highlights back, or lets them shine")),
        LAT_PARAM (DOUBLE, Settings, night, "night", LAT_OR_AUTO (0, 1, 0.5), .flags = LAT_ADVANCED,
                   .label = N_ ("Night"), .tooltip = N_ ("How dark the scene should stay")),
        LAT_PARAM_END };

typedef struct
{
  gfloat lighting[TABLE_SIZE]; /* the stops to show, indexed by the scene's stops */
  gfloat texture;              /* what small differences are multiplied by */
  gfloat median;               /* after LIGHTING */
} Remap;

LAT_INLINE gfloat
table_position (gfloat stops)
{
  return stops / TABLE_SPACING + (TABLE_SIZE - 1) / 2.0f;
}

/* The remapping function.  Its result is what must be added to the compressed lighting to restore
 * the texture.  */
LAT_VECTORISED static void
remap (gconstpointer data, gfloat centre, gfloat *differences, gint count)
{
  const Remap *job = data;

  const gfloat level = lat_lookup (job->lighting, TABLE_SIZE, table_position (centre)),
               texture = job->texture,
               shoulder = lat_smoothstep (SHOULDER_FROM, SHOULDER_TO, level - job->median);
  /* The lighting's mean slopes just below and above the centre.  */
  const gfloat below
      = (level - lat_lookup (job->lighting, TABLE_SIZE, table_position (centre - TEXTURE_STOPS)))
        / TEXTURE_STOPS,
      above
      = (lat_lookup (job->lighting, TABLE_SIZE, table_position (centre + TEXTURE_STOPS)) - level)
        / TEXTURE_STOPS;

  for (gint i = 0; i < count; i++)
    {
      const gfloat deeper = differences[i] > 0 ? shoulder : 0;

      differences[i]
          *= (texture * (1 + SHOULDER_DEEPENING * deeper) - (differences[i] > 0 ? above : below))
             * lat_bell (differences[i]
                         / ((differences[i] > 0 ? TEXTURE_STOPS : DARK_TEXTURE_STOPS)
                            + SHOULDER_WIDENING * deeper));
    }
}

static gfloat
sigmoid (gfloat stops)
{
  return 1 / (1 + lat_exp2 (-CONTRAST * stops));
}

/* A sigmoid, scaled so that the scene's lights reach white, which a sigmoid alone never does.  */
static gfloat
film (const LatModel *model, gfloat stops, gfloat shift)
{
  return sigmoid (stops + shift)
         / sigmoid (lat_max (model->constants[WHITE] + shift, LEAST_HEADROOM));
}

static gfloat
richness (const LatModel *model, gfloat display)
{
  const gfloat code = lat_encode (display);

  return powf (model->constants[RICHNESS],
               SHADOW_RICHNESS * lat_smoothstep (0, COLOUR_NOISE_CODE, code)
                   * (1 - lat_smoothstep (PALING_FROM, PALING_TO, code)));
}

/* The film curve, with clipped light lifted to white at any exposure, since it would look dirty as
 * a grey.  */
static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat white = model->constants[WHITE], lacking = 1 - film (model, white, shift),
               nearness = lat_clamp (1 + (stops - white) / BLEACHING_STOPS, 0, 1);

  return film (model, stops, shift) + model->constants[CLIPPED] * lacking * lat_square (nearness);
}

/* Applies the sliders.  Each shifts the curve's input over its own range of tones.  */
static void
adjust (LatModel *model, const Settings *settings)
{
  gfloat plain[LAT_CURVE_SIZE];

  memcpy (plain, model->curve, sizeof plain);
  for (gint i = 0; i < LAT_CURVE_SIZE; i++)
    {
      const gfloat code = lat_encode (plain[i]);
      const gdouble bend
          = settings->brightness * (1 - lat_smoothstep (LAT_USUAL_BRIGHTNESS, 1, code))
            + SHADOWS_STOPS * settings->shadows * (1 - lat_smoothstep (0, SHADOWS_END, code))
            + HIGHLIGHTS_STOPS * settings->highlights * lat_smoothstep (HIGHLIGHTS_START, 1, code);

      model->curve[i]
          = lat_max (lat_lookup (plain, LAT_CURVE_SIZE,
                                 lat_curve_position (lat_curve_stops (i) + (gfloat) bend)),
                     i ? model->curve[i - 1] : 0);
    }
}

typedef struct
{
  const LatScene *scene;
  gfloat *percentiles;
} Measuring;

static void
find_percentile (gpointer data, gint k)
{
  const Measuring *job = data;

  job->percentiles[k] = lat_plane_percentile (job->scene->stops, job->scene->counted, percents[k]);
}

static void
measure_percentiles (const LatScene *scene, gfloat percentiles[N_PERCENTILES])
{
  static const gchar *const names[N_PERCENTILES]
      = { "low", "p4", "p10", "p25", "median", "p70", "p82", "p90", "p95", "high", "peak" };

  lat_parallel_for (N_PERCENTILES, LAT_HEAVY, find_percentile, &(Measuring){ scene, percentiles });
  for (gint k = 0; k < N_PERCENTILES; k++)
    {

      /* An average scene's stops have about the logistic distribution.  */
      const gfloat usual = (gfloat) (0.8 * log (percents[k] / (100 - percents[k])));

      percentiles[k] = lat_max (lat_meter_read (scene->meter, names[k], percentiles[k], usual),
                                k ? percentiles[k - 1] : -LAT_WIDEST_STOPS);
    }
}

/* Sets the slopes between the percentiles on one side of the median, so that the cubic mean of the
 * pixels' distance from it is at most ROOM stops.  Each slope grows with the density of pixels
 * there.  So an empty range, as between a room and its window, is compressed most.  */
static void
fit_slopes (const gfloat percentiles[N_PERCENTILES], gint direction, gfloat room,
            gfloat slopes[N_PERCENTILES])
{
  for (gfloat low = 0, high = 64; high - low > 1e-4f;)
    {
      const gfloat scale = (low + high) / 2;
      gfloat shown = 0, cubes = 0;

      for (gint k = direction > 0 ? MEDIAN : MEDIAN - 1; k >= 0 && k + 1 < N_PERCENTILES;
           k += direction)
        {
          const gfloat span = percentiles[k + 1] - percentiles[k] + LAT_FLAT,
                       percent = (gfloat) (percents[k + 1] - percents[k]);

          slopes[k] = lat_clamp (scale * powf (percent / span, DENSITY_POWER), LEAST_LIGHTING, 1);
          cubes += percent / 50 * powf (shown + slopes[k] * span / 2, 3);
          shown += slopes[k] * span;
        }
      *(cbrtf (cubes) < room ? &low : &high) = scale;
    }
}

/* After the histogram adjustment of Ward Larson, Rushmeier and Piatko, 1997.  */
static void
tabulate_lighting (const Settings *settings, const LatMeter *meter,
                   const gfloat percentiles[N_PERCENTILES], gfloat brightness, gfloat *lighting)
{
  const gfloat compression = 2 * (gfloat) settings->compression, /* 1 at the default */
      night = 1 - lat_smoothstep (NIGHT_BRIGHTNESS, LAT_USUAL_BRIGHTNESS, brightness);
  g_autoptr (LatPlane) steep = lat_plane_new (TABLE_SIZE, 1);
  gfloat slopes[N_PERCENTILES];

  fit_slopes (percentiles, -1, NATURAL_DEPTH, slopes);
  fit_slopes (percentiles, 1, NATURAL_HEADROOM * (1 - brightness) / (1 - LAT_USUAL_BRIGHTNESS),
              slopes);
  /* A pin from version 1.0 or 1.1 has an exposure that was measured with one slope for all tones,
   * so use that slope.  */
  for (gint k = 0; lat_meter_is_pinned (meter, "anchor") && !lat_meter_is_pinned (meter, "normal")
                   && k < N_PERCENTILES;
       k++)
    slopes[k] = lat_clamp (
        lat_min (5 / (percentiles[N_PERCENTILES - 2] - percentiles[0] + LAT_FLAT),
                 3 / (percentiles[N_PERCENTILES - 2] - percentiles[MEDIAN] + LAT_FLAT)),
        0.35f, 1);
  for (gint i = 0, k = 0; i < TABLE_SIZE; i++)
    {
      while (k + 2 < N_PERCENTILES && table_position (percentiles[k + 1]) < (gfloat) i)
        k++;
      steep->data[i] = slopes[k];
    }
  lat_plane_replace (&steep, lat_gaussian_blur (steep, BEND_STOPS / TABLE_SPACING));
  for (gint i = 0; i < TABLE_SIZE; i++)
    lighting[i] = (i ? lighting[i - 1] : 0)
                  + TABLE_SPACING
                        * powf (lat_mix (steep->data[i], 1, NIGHT_RESTRAINT * night), compression)
                        * (1 - STRONGEST_FLATTENING * lat_max (compression - 1, 0));

  const gfloat middle = lighting[TABLE_SIZE / 2];
  for (gint i = 0; i < TABLE_SIZE; i++)
    lighting[i] -= middle;
}

static LatPlane *
even_lighting (const Settings *settings, const LatScene *scene,
               const gfloat percentiles[N_PERCENTILES], gfloat brightness)
{
  Remap job = { .texture = 1 + TEXTURE_GAIN * (gfloat) settings->detail };

  tabulate_lighting (settings, scene->meter, percentiles, brightness, job.lighting);
  job.median = lat_lookup (job.lighting, TABLE_SIZE, table_position (percentiles[MEDIAN]));

  LatPlane *target = lat_local_laplacian (scene->stops, remap, &job, TEXTURE_STOPS,
                                          PYRAMID_LEVELS + lat_scene_extra_levels (scene), 0);
  LAT_EACH (i, target)
    target->data[i]
        += lat_lookup (job.lighting, TABLE_SIZE, table_position (scene->stops->data[i]));
  return target;
}

/* The mean display code to aim at.  */
static gfloat
choose_brightness (const Settings *settings, const LatScene *scene,
                   const gfloat percentiles[N_PERCENTILES])
{
  const gfloat normal
      = lat_meter_read (scene->meter, "normal",
                        lat_normal_brightness (scene, percentiles[0], percentiles[MEDIAN],
                                               percentiles[N_PERCENTILES - 1]),
                        LAT_USUAL_BRIGHTNESS);
  /* A scene of one tone has nothing to open or hold back.  */
  const gfloat brightness
      = lat_clamp (lat_mix (normal, NORMAL_SHARE * normal + OPENED_SHADOWS,
                            lat_smoothstep (0, 2 * NATURAL_DEPTH,
                                            percentiles[N_PERCENTILES - 1] - percentiles[0])),
                   0, 0.95f);

  return settings->night == LAT_AUTO
             ? brightness
             : lat_mix (lat_max (brightness, LAT_USUAL_BRIGHTNESS),
                        lat_min (brightness, NIGHT_BRIGHTNESS), (gfloat) settings->night);
}

/* Limits TARGET where the scene is black, so that it stays black, and updates the model's gain.  */
static void
keep_black (LatModel *model, const LatScene *scene, LatPlane *target)
{
  const gfloat black = lat_scene_black (scene);
  gint shown = 0;

  if (scene->picture->facts.black <= 0)
    return;
  while (shown + 1 < LAT_CURVE_SIZE && model->curve[shown + 1] < SHOWN_BLACK)
    shown++;

  /* The user's exposure may lift it all the same.  */
  const gfloat start = lat_curve_stops (shown) + (gfloat) scene->settings->exposure;
  LAT_EACH (i, target)
    {
      const gfloat above = scene->stops->data[i] - black;

      target->data[i] = lat_min (target->data[i], start + (above > 0 ? STEEPEST_RISE : 1) * above);
    }
  lat_model_set_target (model, scene, target);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  gfloat percentiles[N_PERCENTILES];

  measure_percentiles (scene, percentiles);

  const gfloat brightness = choose_brightness (settings, scene, percentiles),
               peak = percentiles[N_PERCENTILES - 1];
  g_autoptr (LatPlane) target = even_lighting (settings, scene, percentiles, brightness),
                       plateau = lat_plane_new_like (target);

  lat_model_set_target (model, scene, target);
  model->constants[CLIPPED] = lat_clamp (
      lat_meter_read (scene->meter, "clipped", lat_detect_clipping (scene, peak, plateau), 0), 0,
      1);
  /* All of what clipped is to be white, down to its darkest twentieth.  */
  model->constants[WHITE] = lat_meter_read (
      scene->meter, "white",
      lat_mix (lat_plane_percentile (target, scene->counted, PAPER_WHITE_PERCENT),
               lat_plane_percentile (target, plateau, 5), model->constants[CLIPPED]),
      peak);
  model->constants[RICHNESS] = lat_clamp (lat_meter_read (scene->meter, "richness",
                                                          scene->picture->facts.contrast > 0
                                                              ? scene->picture->facts.contrast
                                                              : LAT_USUAL_CONTRAST,
                                                          NAN),
                                          LEAST_RICHNESS, MOST_RICHNESS);

  model->saturation = richness;

  lat_model_anchor_curve (model, scene, curve, brightness, UNMETERED_SHIFT);
  keep_black (model, scene, target);
  adjust (model, settings);
  if (settings->detail > 0)
    lat_model_add_texture (model, scene, (gfloat) settings->detail);
}

const LatOperator lat_operator_auto = {
  .table = { .name = "auto",
             .label = N_ ("Automatic"),
             .blurb = N_ ("A natural picture with nothing to set. Start here."),
             .params = params,
             .size = sizeof (Settings) },
  .analyse = analyse,

  .spares_black = TRUE,
  .colour = LAT_COLOUR_POWER,
};
