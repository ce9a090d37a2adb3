#include "flare/analysis.h"

#include "flare/spots.h"
#include "flare/veil.h"
#include "image/resize.h"

static void
find_veil (LatFlareAnalysis *self, LatPicture *picture, const LatFlareSettings *settings,
           const LatSpread *known)
{
  gfloat from_srgb[9];
  LatPlane *veil[3];

  if (known)
    {
      self->spread = *known;
      lat_cast_veil (picture, &self->spread, veil);
    }
  else
    (settings->method == LAT_FLARE_PSF ? lat_fit_psf : lat_fit_veil) (picture, settings,
                                                                      &self->spread, veil);
  lat_space_matrix (lat_srgb (), picture->source.space, from_srgb);
  for (gint c = 0; c < 3; c++)
    {
      self->veil[c] = lat_plane_new_filled (veil[0]->width, veil[0]->height, 0);
      for (gint k = 0; k < 3; k++)
        lat_plane_add (self->veil[c], from_srgb[3 * c + k], veil[k]);
      LAT_EACH (i, self->veil[c])
        self->veil[c]->data[i] = lat_max (self->veil[c]->data[i], 0);
    }
  for (gint c = 0; c < 3; c++)
    lat_plane_free (veil[c]);
}

/* Subtracts the VEIL from the codes of LIGHTS, so that it is not found a second time as glow.  */
static void
take_veil_off (LatLights *lights, LatPlane *const veil[3])
{
  for (gint c = 0; c < 3; c++)
    {
      LatPlane *codes = lights->codes[c];
      g_autoptr (LatPlane) own = lat_resize (veil[c], codes->width, codes->height);

      LAT_EACH (i, codes)
        {
          const gfloat light = lat_flare_decode (codes->data[i]),
                       share = own->data[i] / lights->white;

          codes->data[i] = lat_flare_code (
              light
              - (lights->is_hdr && light < 0.999f ? share : lat_flare_share (share, share, light)));
        }
    }
}

/* Each spot is removed as one dab of the flare brush would remove it.  */
static GPtrArray *
patch_spots (LatPicture *picture, const GArray *spots, gfloat white)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint k = 0; k < spots->len; k++)
    {
      const LatMark *spot = &g_array_index (spots, LatMark, k);
      g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (gdouble));

      if (!spot->spared)
        lat_stroke_append (
            text, &(LatStroke){ 1, spot->radius,
                                g_array_append_vals (places, (gdouble[]){ spot->x, spot->y }, 2) });
    }

  g_autoptr (GArray) dabs = lat_strokes_parse (text->str, 1, NULL);

  return lat_patches_new (picture, dabs, white);
}

static LatFlareAnalysis *
analysis_new (LatPicture *picture, const LatFlareSettings *settings, const LatSpread *known,
              const GArray *marks, const GArray *strokes)
{
  LatFlareAnalysis *self = g_atomic_rc_box_new0 (LatFlareAnalysis);

  find_veil (self, picture, settings, known);
  self->marks = g_array_new (FALSE, FALSE, sizeof (LatMark));
  if (settings->method != LAT_FLARE_AUTO)
    return self;

  LatLights lights = lat_find_lights (picture, marks);
  g_autoptr (GArray) spots = lat_find_spots (picture, &lights, marks);

  if (lights.lights->len > 0)
    {
      take_veil_off (&lights, self->veil);
      lat_take_streaks (&lights, settings->sunstar, self->streaks);
      lat_fit_glow (&lights, self->glow);
    }
  self->white = lights.white;
  self->stops_at_white = !lights.is_hdr && lights.lights->len > 0;
  self->spots = patch_spots (picture, spots, lights.white);
  self->ghosts = lat_patches_new (picture, strokes, lights.white);
  g_array_append_vals (self->marks, spots->data, spots->len);
  g_array_append_vals (self->marks, lights.lights->data, lights.lights->len);
  lat_lights_clear (&lights);
  return self;
}

LatFlareAnalysis *
lat_flare_analyse (LatPicture *picture, const LatFlareSettings *settings, const LatSpread *known,
                   GError **error)
{
  g_autofree gchar *key = g_strdup_printf ("flare %d %a %a %a %d %s|%s", settings->method,
                                           settings->limit, settings->core, settings->threshold,
                                           settings->sunstar, settings->marks, settings->strokes);
  LatFlareAnalysis *self = known ? NULL : lat_picture_find_analysis (picture, key);

  if (self)
    return self;

  g_autoptr (GArray) marks = lat_marks_parse (settings->marks, error),
                     strokes = marks ? lat_strokes_parse (settings->strokes, 1, error) : NULL;
  if (!strokes)
    return NULL;
  self = analysis_new (picture, settings, known, marks, strokes);
  if (!known)
    lat_picture_keep_analysis (picture, key, self, lat_flare_analysis_unref);
  return self;
}

static void
clear_analysis (gpointer data)
{
  LatFlareAnalysis *self = data;

  for (gint c = 0; c < 3; c++)
    {
      lat_plane_free (self->veil[c]);
      lat_plane_free (self->streaks[c]);
      lat_plane_free (self->glow[c]);
    }
  g_array_unref (self->marks);
  g_clear_pointer (&self->spots, g_ptr_array_unref);
  g_clear_pointer (&self->ghosts, g_ptr_array_unref);
}

void
lat_flare_analysis_unref (gpointer analysis)
{
  g_atomic_rc_box_release_full (analysis, clear_analysis);
}
