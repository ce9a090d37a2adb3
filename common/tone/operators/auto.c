/* Latitude's own operator.  A local Laplacian filter narrows the range of the lighting and leaves
 * texture alone; a film-like curve follows; and the scene's key decides how bright that comes
 * out, so that night stays night and snow stays white.  */
#include "tone/operator.h"

#include "image/edge-aware.h"
#include "tone/key.h"
#include "tone/texture.h"

/* Lighting.  A print shows this many stops naturally, between the percentiles 1 and 99, and of
 * those so many above the median.  */
#define NATURAL_STOPS 5.0f
#define NATURAL_HEADROOM 3.0f
#define LEAST_LIGHTING 0.35f       /* of it is always kept, so that a window outshines the wall */
#define NIGHT_RESTRAINT 0.2f       /* by night this much less is evened out, so that lamps glow */
#define STRONGEST_FLATTENING 0.25f /* more comes off with Compression at its end, in any scene */
#define TEXTURE_STOPS 1.0f         /* smaller differences are texture, and are never narrowed */
#define TEXTURE_GAIN 0.6f          /* with Detail at its end; more would look like a filter */
#define PYRAMID_LEVELS 7           /* reach a quarter of the picture, so that no halo has an edge */

/* The shoulder flattens what is lit this many stops above the median, so shadows within such areas
 * are deepened by as much, and over a wider range.  */
#define SHOULDER_FROM 0.5f
#define SHOULDER_TO 2.0f
#define SHOULDER_DEEPENING 0.3f
#define SHOULDER_WIDENING 0.8f

/* The curve.  */
#define CONTRAST 1.3f       /* in the mid-tones, as a camera's standard style */
#define LEAST_HEADROOM 2.5f /* stops from middle grey to white: mist is not stretched to white */
#define PAPER_WHITE_PERCENT 99.9 /* only glints are brighter than white */
#define BLEACHING_STOPS 1.5f     /* over which what clipped fades to white, with no contour */
#define UNMETERED_SHIFT (-1.7f)  /* puts the average at middle grey */

/* Mean display codes.  */
#define NIGHT_BRIGHTNESS 0.28f /* dark enough to read as night */
#define SNOW_BRIGHTNESS 0.72f  /* a picture that is mostly white things shows them white */
#define SUNLIT_DIMMING 0.04f   /* so that a large lit part is not washed out for the shade's sake */
#define SUNLIT_PERCENT 85      /* what "large" is */
#define MOON_BRIGHTNESS 0.7f   /* of a lone light in a black picture */

/* What no frame recorded is shown no brighter than this, level 10, and what lies just above it
 * rises from there no more steeply than this.  */
#define SHOWN_BLACK 0.003f
#define STEEPEST_RISE 1.2f

/* A camera's curve works on each channel, so colour gains as contrast does: by the curve's slope.
 * Here the same gain keeps the hue.  It is spared the deepest shadows, whose colour is noise, and
 * fades toward white, as the slope does.  */
#define USUAL_RICHNESS 1.2f /* where the camera is unknown */
#define LEAST_RICHNESS 0.75f
#define MOST_RICHNESS 1.5f
#define COLOUR_NOISE_CODE 0.12f
#define PALING_CODE 0.55f

/* Stops by which each slider at its end bends the curve's input, and the display codes at which its
 * hold begins to end.  */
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
  gfloat lighting, texture; /* what large and small differences are multiplied by */
  gfloat median;
} Remap;

LAT_VECTORISED static void
remap (gconstpointer data, gfloat centre, gfloat *differences, gint count)
{
  const Remap slopes = *(const Remap *) data;
  const gfloat shoulder
      = lat_smoothstep (SHOULDER_FROM, SHOULDER_TO, slopes.lighting * (centre - slopes.median));

  for (gint i = 0; i < count; i++)
    {
      const gfloat deeper = differences[i] > 0 ? shoulder : 0;

      differences[i]
          *= lat_mix (slopes.lighting, slopes.texture * (1 + SHOULDER_DEEPENING * deeper),
                      lat_bell (differences[i] / (TEXTURE_STOPS + SHOULDER_WIDENING * deeper)));
    }
}

static gfloat
sigmoid (gfloat stops)
{
  return 1 / (1 + lat_exp2 (-CONTRAST * stops));
}

/* Stretched so that the scene's lights reach white, as a sigmoid by itself would not.  */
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

  return lat_mix (1, model->constants[RICHNESS],
                  lat_smoothstep (0, COLOUR_NOISE_CODE, code)
                      * (1 - lat_smoothstep (PALING_CODE, 1, code)));
}

/* Light that clipped is white at any exposure: as a grey it would look dirty.  */
static gfloat
curve (const LatModel *model, gfloat stops, gfloat shift)
{
  const gfloat white = model->constants[WHITE], lacking = 1 - film (model, white, shift),
               nearness = lat_clamp (1 + (stops - white) / BLEACHING_STOPS, 0, 1);

  return film (model, stops, shift) + model->constants[CLIPPED] * lacking * lat_square (nearness);
}

/* The user's adjustments bend the curve's input, each over its own stretch of tones.  */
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

/* Stops from the average, at the percentiles 1, 50, 99 and 99.9.  */
typedef struct
{
  gfloat low, median, high, peak;
} Spread;

static Spread
measure_spread (const LatScene *scene)
{
  static const Spread usual = { -4, 0, 4, 5 };
  Spread spread;

  spread.low = lat_scene_percentile (scene, scene->stops, 1, "low", usual.low);
  spread.median = lat_scene_percentile (scene, scene->stops, 50, "median", usual.median);
  spread.high = lat_scene_percentile (scene, scene->stops, 99, "high", usual.high);
  spread.peak = lat_scene_percentile (scene, scene->stops, 99.9, "peak", usual.peak);
  return spread;
}

static LatPlane *
even_lighting (const Settings *settings, const LatScene *scene, const Spread *spread, gfloat night)
{
  const gfloat compression = 2 * (gfloat) settings->compression; /* 1 at the default */
  const gfloat fitting
      = lat_min (NATURAL_STOPS / lat_max (spread->high - spread->low, LAT_FLAT),
                 NATURAL_HEADROOM / lat_max (spread->high - spread->median, LAT_FLAT));
  const gfloat natural
      = lat_mix (lat_clamp (fitting, LEAST_LIGHTING, 1), 1, NIGHT_RESTRAINT * night);
  const Remap slopes
      = { powf (natural, compression) * (1 - STRONGEST_FLATTENING * lat_max (compression - 1, 0)),
          1 + TEXTURE_GAIN * (gfloat) settings->detail, spread->median };

  return lat_local_laplacian (scene->stops, remap, &slopes, TEXTURE_STOPS,
                              PYRAMID_LEVELS + lat_scene_extra_levels (scene), slopes.lighting);
}

/* The mean display code of what was recorded.  */
static gfloat
choose_brightness (const LatScene *scene, const LatPlane *target, const Spread *spread,
                   gfloat night)
{
  const gfloat lit = lat_scene_percentile (scene, target, SUNLIT_PERCENT, "lit", 1);
  const gfloat sunlit
      = lat_smoothstep (1, 2, lit - lat_scene_percentile (scene, target, 50, "middle", 0));
  const gfloat by_day = lat_mix (LAT_USUAL_BRIGHTNESS, SNOW_BRIGHTNESS,
                                 lat_judge_high_key (spread->low, spread->median, spread->high));
  const gfloat lone = lat_clamp (
      lat_meter_read (scene->meter, "lone", lat_judge_lone_light (scene, spread->median), 0), 0, 1);

  return lat_mix (lat_mix (by_day, NIGHT_BRIGHTNESS, night) - SUNLIT_DIMMING * sunlit,
                  MOON_BRIGHTNESS, lone);
}

/* Holds TARGET down where the scene is black, and aims at it anew.  */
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
  lat_model_aim (model, scene, target);
}

static void
analyse (gconstpointer data, const LatScene *scene, LatModel *model)
{
  const Settings *settings = data;
  const Spread spread = measure_spread (scene);
  const gfloat night
      = settings->night != LAT_AUTO
            ? (gfloat) settings->night
            : lat_clamp (
                lat_meter_read (scene->meter, "night",
                                lat_judge_night (scene, spread.low, spread.median, spread.peak), 0),
                0, 1);
  g_autoptr (LatPlane) target = even_lighting (settings, scene, &spread, night),
                       plateau = lat_plane_new_like (target);

  lat_model_aim (model, scene, target);
  model->constants[CLIPPED] = lat_clamp (
      lat_meter_read (scene->meter, "clipped", lat_judge_clipping (scene, spread.peak, plateau), 0),
      0, 1);
  /* All of what clipped is to be white, down to its darkest twentieth.  */
  model->constants[WHITE] = lat_meter_read (
      scene->meter, "white",
      lat_mix (lat_plane_percentile (target, scene->counted, PAPER_WHITE_PERCENT),
               lat_plane_percentile (target, plateau, 5), model->constants[CLIPPED]),
      spread.peak);
  model->constants[RICHNESS] = lat_clamp (lat_meter_read (scene->meter, "richness",
                                                          scene->picture->facts.contrast > 0
                                                              ? scene->picture->facts.contrast
                                                              : USUAL_RICHNESS,
                                                          NAN),
                                          LEAST_RICHNESS, MOST_RICHNESS);
  model->saturation = richness;

  /* What clipped is white whatever the rest is, and so must not darken it.  */
  const gfloat white_share = model->constants[CLIPPED] * lat_plane_mean (plateau, scene->counted);
  lat_model_anchor_curve (
      model, scene, curve,
      lat_mix (choose_brightness (scene, target, &spread, night), 1, white_share), UNMETERED_SHIFT);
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
};
