#include "flare/methods.h"

/* Past this share of a pixel, the veil is taken off ever more gently.  */
#define KNEE 0.9f

#define DISPLAY_WHITE 1.001f /* with its rounding */
#define LIGHTS_PERCENT 99.95 /* the brightest pixels, which cast the veil */
#define NEARLY_WHITE 0.95f

typedef struct
{
  LatFilter filter;
  LatSpread spread;
  LatPlane *veil[3]; /* in the picture's primaries */
} Flare;

static const LatChoice methods[]
    = { { "veil", N_ ("Fitted veil") }, { "psf", N_ ("Hot pixels (Ward)") }, { NULL, NULL } };

#define PARAM(kind, ...) LAT_PARAM (kind, LatFlareSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (DOUBLE, amount, "amount", LAT_RANGE (0, 1, 1), .label = N_ ("A_mount"),
         .tooltip = N_ ("How much of the veil is taken off")),
  PARAM (BOOL, flare_layer, "flare-layer", .flags = LAT_GIMP_ONLY,
         .label = N_ ("Add the _flare as a layer"),
         .tooltip = N_ ("A hidden layer in Subtract mode, to mask and apply by hand")),
  PARAM (CHOICE, method, "method", .choices = methods, .flags = LAT_ADVANCED,
         .label = N_ ("Method"), .tooltip = N_ ("How the veil is estimated")),
  PARAM (DOUBLE, limit, "limit", LAT_RANGE (0.01, 0.5, 0.1),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "method=veil", .label = N_ ("Limit"),
         .tooltip = N_ ("The largest share of all light that the lens may have scattered")),
  PARAM (DOUBLE, core, "core", LAT_RANGE (0.002, 0.05, 0.01),
         .flags = LAT_ADVANCED | LAT_LOGARITHMIC, .only_with = "method=veil", .label = N_ ("Core"),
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

LAT_VECTORISED static void
apply (const LatFilter *filter, LatSpan *span)
{
  const Flare *flare = (const Flare *) filter;
  const gfloat rest = (1 - KNEE) / 2;
  gfloat veil[LAT_SPAN];

  for (gint c = 0; c < 3; c++)
    {
      lat_span_sample (span, flare->veil[c], FALSE, veil);
      for (gint i = 0; i < span->count; i++)
        {
          const gfloat share = lat_min (veil[i] / lat_max (span->rgb[c][i], LAT_TINY), 2);

          span->rgb[c][i]
              *= share <= KNEE ? 1 - share
                               : rest + rest * lat_exp2 ((KNEE - share) / (rest * (gfloat) G_LN2));
        }
    }
}

static void
clear (LatFilter *filter)
{
  for (gint c = 0; c < 3; c++)
    lat_plane_free (((Flare *) filter)->veil[c]);
}

/* A camera's picture stops at 1, and its lights pile up there.  */
static gboolean
is_clipped (LatPicture *picture)
{
  const gfloat brightest = lat_picture_luminance_percentile (picture, 100);

  return brightest < DISPLAY_WHITE
         && lat_picture_luminance_percentile (picture, LIGHTS_PERCENT) > NEARLY_WHITE;
}

/* With a KNOWN spread function none is fitted.  */
static LatFilter *
find_veil (LatPicture *picture, const LatSettings *settings, const LatSpread *known)
{
  const LatFlareSettings *values = settings->values;
  Flare *flare = lat_filter_new (sizeof (Flare), apply, clear);
  LatFilter *filter = &flare->filter;
  gfloat from_srgb[9];
  LatPlane *veil[3];

  if (known)
    {
      flare->spread = *known;
      lat_cast_veil (picture, &flare->spread, veil);
    }
  else
    (values->method == LAT_FLARE_PSF ? lat_fit_psf : lat_fit_veil) (picture, values, &flare->spread,
                                                                    veil);

  lat_space_matrix (lat_srgb (), picture->source.space, from_srgb);
  for (gint c = 0; c < 3; c++)
    {
      flare->veil[c] = lat_plane_new_filled (veil[0]->width, veil[0]->height, 0);
      for (gint k = 0; k < 3; k++)
        lat_plane_add (flare->veil[c], (gfloat) values->amount * from_srgb[3 * c + k], veil[k]);
      LAT_EACH (i, flare->veil[c])
        flare->veil[c]->data[i] = lat_max (flare->veil[c]->data[i], 0);
    }
  for (gint c = 0; c < 3; c++)
    lat_plane_free (veil[c]);
  if (is_clipped (picture))
    lat_note (filter->notes, "%s",
              _ ("The lights in this picture are clipped, so some flare stays. A merged HDR "
                 "picture works better."));
  return filter;
}

static LatFilter *
analyse (LatPicture *picture, const LatSettings *settings, GError **error)
{
  const gchar *file = ((const LatFlareSettings *) settings->values)->spread_file;
  LatSpread spread;

  if (*file && !lat_spread_load (&spread, file, error))
    return NULL;
  return find_veil (picture, settings, *file ? &spread : NULL);
}

const LatSpread *
lat_flare_get_spread (const LatFilter *filter)
{
  return &((const Flare *) filter)->spread;
}

static LatFilter *
follow (LatPicture *picture, const LatSettings *settings, const LatFilter *leader,
        GError **error G_GNUC_UNUSED)
{
  return find_veil (picture, settings, lat_flare_get_spread (leader));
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
  .table
  = { .name = "flare",
      .label = N_ ("Remove Lens Flare"),
      .blurb = N_ ("Takes off the veil that a lens spreads from bright light over the shadows."),
      .params = params,
      .size = sizeof (LatFlareSettings) },
  .operation = "latitude:remove-flare",
  .analyse = analyse,
  .follow = follow,
  .save_files = save_files,
  .place = place,
};
