#include "flare/flare.h"

#include "flare/lights.h"
#include "flare/analysis.h"

/* Flare is subtracted in full up to this share of a pixel's value, and only in part above it.  */
#define KNEE 0.9f

#define ROUNDED_WHITE 1.001f /* 1, after rounding errors */
#define LIGHTS_PERCENT 99.95 /* the brightest pixels, which cast the veil */
#define NEARLY_WHITE 0.95f

typedef struct
{
  LatFilter filter;
  LatFlareAnalysis *analysis;
  LatPlane *veil[3], *screen[3]; /* scaled by the sliders; SCREEN is streaks and glow, or NULL */
  gfloat spots, ghosts;          /* the sliders' values */
} Flare;

static const LatChoice methods[] = { { "veil", N_ ("Fitted veil") },
                                     { "psf", N_ ("Hot pixels (Ward)") },
                                     { "auto", N_ ("Every kind of flare") },
                                     { NULL, NULL } };

#define PARAM(kind, ...) LAT_PARAM (kind, LatFlareSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (DOUBLE, amount, "amount", LAT_RANGE (0, 1, 1), .label = N_ ("A_mount"),
         .tooltip = N_ ("How much of all the flare is taken off")),
  PARAM (DOUBLE, veil, "veil", LAT_RANGE (0, 1, 1), .only_with = "method=auto",
         .label = N_ ("Veil"),
         .tooltip = N_ ("The haze that bright light spreads over all the shadows")),
  PARAM (DOUBLE, glow, "glow", LAT_RANGE (0, 2, 1), .only_with = "method=auto",
         .label = N_ ("Glow"), .tooltip = N_ ("The halo round a lamp or the sun")),
  PARAM (DOUBLE, streaks, "streaks", LAT_RANGE (0, 2, 1), .only_with = "method=auto",
         .label = N_ ("Streaks"),
         .tooltip = N_ ("The rays that a smeared lens draws through a light")),
  PARAM (DOUBLE, spots, "spots", LAT_RANGE (0, 1, 1), .only_with = "method=auto",
         .label = N_ ("Spots"), .tooltip = N_ ("A phone's green dot, opposite the light")),
  PARAM (BOOL, sunstar, "sunstar", .only_with = "method=auto", .label = N_ ("Keep the sunstar"),
         .tooltip = N_ ("The largest light keeps its streaks")),
  PARAM (TEXT, strokes, "strokes", .flags = LAT_NO_CONTROL | LAT_ONE_JOB,
         .label = N_ ("Flare brush"),
         .tooltip = N_ ("Strokes over ghosts, with semicolons between: 1 to paint or 0 to erase, a "
                        "radius, and pairs of x and y")),
  PARAM (
      TEXT, marks, "marks", .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Lights and spots"),
      .tooltip = N_ ("Lights and spots to spare or to add, such as: spare 0.2 0.3; add 0.5 0.5")),
  PARAM (BOOL, flare_layer, "flare-layer", .flags = LAT_GIMP_ONLY,
         .label = N_ ("Add the _flare as a layer"),
         .tooltip = N_ ("A hidden layer in Subtract mode, to mask and apply by hand")),
  PARAM (CHOICE, method, "method", .choices = methods, .initial = LAT_FLARE_AUTO, .former = "veil",
         .former_until = 2, .flags = LAT_ADVANCED, .label = N_ ("Method"),
         .tooltip = N_ ("Every kind of flare, or the veil alone by one of two methods")),
  PARAM (DOUBLE, limit, "limit", LAT_RANGE (0.01, 0.5, 0.1),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "method=auto,veil",
         .label = N_ ("Limit"),
         .tooltip = N_ ("The largest share of all light that the lens may have scattered")),
  PARAM (DOUBLE, core, "core", LAT_RANGE (0.002, 0.05, 0.01),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "method=auto,veil",
         .label = N_ ("Core"),
         .tooltip = N_ ("The radius of the glow's flat centre, as a share of the long side")),
  PARAM (DOUBLE, threshold, "threshold", LAT_RANGE (10, 100000, 1000),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "method=psf",
         .label = N_ ("Hot pixels"),
         .tooltip = N_ ("Pixels this many times brighter than the darkest cause flare")),
  PARAM (TEXT, spread_file, "spread-file", .flags = LAT_NO_CONTROL, .label = N_ ("Spread file"),
         .tooltip = N_ ("A saved spread function to use, in place of fitting one")),
  PARAM (TEXT, save_spread, "save-spread",
         .flags = LAT_WRITES_FILE | LAT_NO_CONTROL | LAT_ONE_JOB | LAT_GIMP_ONLY,
         .label = N_ ("Save the spread function"),
         .tooltip = N_ ("A text file to write the spread function to")),
  LAT_PARAM_LIVE (LatFlareSettings),
  LAT_PARAM_END
};

/* 1 - SHARE, with a soft knee that keeps the result above 0.  */
LAT_INLINE gfloat
eased_rest (gfloat share)
{
  const gfloat rest = (1 - KNEE) / 2;

  return share <= KNEE
             ? 1 - share
             : rest + rest * lat_exp2 ((KNEE - lat_min (share, 2)) / (rest * (gfloat) G_LN2));
}

/* Undoes the screen blend of FLARE on the three rows of VALUES, in which 1 is white.  */
LAT_INLINE void
unscreen (const LatSpan *span, LatPlane *const flare[3], gfloat values[3][LAT_SPAN])
{
  gfloat own[3][LAT_SPAN], gain[LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    lat_span_sample (span, flare[c], FALSE, own[c]);
  for (gint i = 0; i < span->count; i++)
    gain[i] = lat_flare_share (1, (own[0][i] + own[1][i] + own[2][i]) * (1 / 3.0f),
                               (values[0][i] + values[1][i] + values[2][i]) * (1 / 3.0f));
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      values[c][i] *= eased_rest (own[c][i] * gain[i] / lat_max (values[c][i], LAT_TINY));
}

LAT_VECTORISED static void
take_veil (const Flare *flare, LatSpan *restrict span)
{
  gfloat veil[LAT_SPAN];

  if (flare->analysis->stops_at_white)
    unscreen (span, flare->veil, span->rgb);
  else
    for (gint c = 0; c < 3; c++)
      {
        lat_span_sample (span, flare->veil[c], FALSE, veil);
        for (gint i = 0; i < span->count; i++)
          span->rgb[c][i] *= eased_rest (veil[i] / lat_max (span->rgb[c][i], LAT_TINY));
      }
}

LAT_VECTORISED static void
take_glow_and_streaks (const Flare *flare, LatSpan *restrict span)
{
  const gfloat white = flare->analysis->white;
  gfloat codes[3][LAT_SPAN], before[3][LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      before[c][i] = codes[c][i] = lat_flare_code (span->rgb[c][i] * (1 / white));
  unscreen (span, flare->screen, codes);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i]
          = codes[c][i] < before[c][i] ? white * lat_flare_decode (codes[c][i]) : span->rgb[c][i];
}

static void
apply (const LatFilter *filter, LatSpan *span)
{
  const Flare *flare = (const Flare *) filter;
  const LatFlareAnalysis *analysis = flare->analysis;

  for (guint k = 0; analysis->spots && k < analysis->spots->len; k++)
    lat_patch_apply (analysis->spots->pdata[k], flare->spots, span);
  for (guint k = 0; analysis->ghosts && k < analysis->ghosts->len; k++)
    lat_patch_apply (analysis->ghosts->pdata[k], flare->ghosts, span);
  take_veil (flare, span);
  if (flare->screen[0])
    take_glow_and_streaks (flare, span);
}

static void
clear (LatFilter *filter)
{
  Flare *flare = (Flare *) filter;

  for (gint c = 0; c < 3; c++)
    {
      lat_plane_free (flare->veil[c]);
      lat_plane_free (flare->screen[c]);
    }
  lat_flare_analysis_unref (flare->analysis);
}

/* Whether PICTURE is an ordinary photograph with clipped lights: nothing exceeds 1, and the
 * brightest pixels gather there.  */
static gboolean
is_clipped (LatPicture *picture)
{
  const gfloat brightest = lat_picture_luminance_percentile (picture, 100);

  return brightest < ROUNDED_WHITE
         && lat_picture_luminance_percentile (picture, LIGHTS_PERCENT) > NEARLY_WHITE;
}

static LatPlane *
screen_of (const LatPlane *streaks, gfloat streak_amount, const LatPlane *glow, gfloat glow_amount)
{
  LatPlane *screen = lat_plane_new_like (glow);

  LAT_EACH (i, screen)
    screen->data[i] = 1
                      - lat_max (1 - streak_amount * streaks->data[i], 0.1f)
                            * lat_max (1 - glow_amount * glow->data[i], 0.1f);
  return screen;
}

/* Makes the filter.  It uses the spread function KNOWN, or fits one if that is NULL.  */
static LatFilter *
filter_new (LatPicture *picture, const LatSettings *settings, const LatSpread *known,
            GError **error)
{
  const LatFlareSettings *values = settings->values;
  LatFlareAnalysis *analysis = lat_flare_analyse (picture, values, known, error);

  if (!analysis)
    return NULL;

  Flare *flare = lat_filter_new (sizeof (Flare), apply, clear);
  const gfloat amount = (gfloat) values->amount;

  flare->analysis = analysis;
  flare->spots = amount * (gfloat) values->spots;
  flare->ghosts = amount;
  for (gint c = 0; c < 3; c++)
    {
      flare->veil[c] = lat_plane_copy (analysis->veil[c]);
      lat_plane_scale (flare->veil[c],
                       amount * (values->method == LAT_FLARE_AUTO ? (gfloat) values->veil : 1), 0);
      if (analysis->glow[c] && amount > 0)
        flare->screen[c] = screen_of (analysis->streaks[c], amount * (gfloat) values->streaks,
                                      analysis->glow[c], amount * (gfloat) values->glow);
    }
  if (values->method != LAT_FLARE_AUTO && is_clipped (picture))
    lat_note (flare->filter.notes, "%s",
              _ ("The lights in this picture are clipped, so some flare stays. A merged HDR "
                 "picture works better."));
  return &flare->filter;
}

static LatFilter *
analyse (LatPicture *picture, const LatSettings *settings, GError **error)
{
  const gchar *file = ((const LatFlareSettings *) settings->values)->spread_file;
  LatSpread spread;

  if (*file && !lat_spread_load (&spread, file, error))
    return NULL;
  return filter_new (picture, settings, *file ? &spread : NULL, error);
}

const LatSpread *
lat_flare_get_spread (const LatFilter *filter)
{
  return &((const Flare *) filter)->analysis->spread;
}

const GArray *
lat_flare_get_marks (const LatFilter *filter)
{
  return ((const Flare *) filter)->analysis->marks;
}

static LatFilter *
follow (LatPicture *picture, const LatSettings *settings, const LatFilter *leader, GError **error)
{
  return filter_new (picture, settings, lat_flare_get_spread (leader), error);
}

static gboolean
save_files (const LatFilter *filter, const LatSettings *settings, GError **error)
{
  const gchar *path = ((const LatFlareSettings *) settings->values)->save_spread;

  return !*path || lat_spread_save (lat_flare_get_spread (filter), path, error);
}

static LatPlacement
place (const LatSettings *settings)
{
  return ((const LatFlareSettings *) settings->values)->flare_layer ? LAT_PLACE_LAYER_AND_REMOVED
                                                                    : LAT_PLACE_LAYER;
}

const LatTool lat_flare_tool = {
  .table = { .name = "flare",
             .label = N_ ("Remove Lens Flare"),
             .blurb = N_ (
                 "Takes off the veil, glow, streaks and spots that bright lights cause in a lens."),
             .params = params,
             .size = sizeof (LatFlareSettings) },
  .operation = "latitude:remove-flare",
  .analyse = analyse,
  .follow = follow,
  .save_files = save_files,
  .place = place,
};
