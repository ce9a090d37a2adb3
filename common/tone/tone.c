/* Runs an operator's analysis, and renders its model with the stages that all share.  The work is
 * done in sRGB's primaries, keeping negative values, so that every image space gets one look.  */
#include "tone/tone.h"

#include "base/limits.h"
#include "highlights/highlights.h"
#include "tone/colour.h"
#include "tone/finish.h"
#include "tone/white-balance.h"
#include "tone/operator.h"

/* The most that any operator holds at once at full size.  */
#define FULL_SIZE_PLANES 28
#define SHARPENING_PLANES 3

/* A local operator keeps local contrast, and so it keeps most of the colour too.  */
#define LEAST_LOCAL_SATURATION 0.8f

typedef struct
{
  LatFilter filter;
  LatInputStage input;
  LatModel model;
  LatPlane *smoothing[2];
  gboolean by_value;
  LatColourForm colour;
  gboolean rolls_off; /* bright colours get a shoulder, and are not just desaturated */
  gfloat average, floor;
  gfloat saturation; /* unless it varies */
  gboolean saturation_varies;
  gfloat saturations[LAT_CURVE_SIZE];
  LatFade fade;
  LatFinish finish;
  gfloat from_srgb[9], own_weights[3];
  gchar *pin;
} Tone;

LAT_VECTORISED static void
look_up (const gfloat *restrict table, const gfloat *restrict stops, gfloat *restrict out,
         gint count)
{
  for (gint i = 0; i < count; i++)
    out[i] = lat_curve_position (stops[i]);
  lat_lookup_all (table, LAT_CURVE_SIZE, out, count);
}

LAT_VECTORISED static void
to_stops (const Tone *tone, const gfloat *restrict light, gfloat *restrict stops, gint count)
{
  const gfloat average = tone->average;

  for (gint i = 0; i < count; i++)
    stops[i] = lat_log2 (light[i]) - average;
}

static void
put_colour_back (const Tone *tone, LatSpan *span, const gfloat *channel, const gfloat *display,
                 const gfloat *stops)
{
  gfloat saturation[LAT_SPAN];

  if (tone->saturation_varies && stops)
    look_up (tone->saturations, stops, saturation, span->count);
  else
    for (gint i = 0; i < span->count; i++)
      saturation[i] = tone->saturation;
  lat_restore_colour (span, tone->colour, channel, display, saturation);
}

/* For results that have their colour already.  */
static void
adjust_saturation (const Tone *tone, LatSpan *span)
{
  gfloat luminance[LAT_SPAN];

  if (tone->saturation == 1)
    return;
  lat_span_luminance (span, tone->input.weights, luminance);
  put_colour_back (tone, span, luminance, luminance, NULL);
}

static void
map_mixed_channels (const Tone *tone, LatMapRows maps, LatSpan *span, const gfloat *channel)
{
  gfloat before[3][LAT_SPAN], display[LAT_SPAN];

  memcpy (before, span->rgb, sizeof before);
  lat_span_scale (span, lat_exp2 (-tone->average));
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i] = lat_min (span->rgb[c][i], 1e12f);
  tone->model.map_rgb (&tone->model, maps, span);
  if (tone->colour == LAT_COLOUR_PER_CHANNEL)
    {
      adjust_saturation (tone, span);
      return;
    }
  lat_input_stage_channel (&tone->input, tone->by_value, span, display);
  memcpy (span->rgb, before, sizeof before);
  put_colour_back (tone, span, channel, display, NULL);
}

LAT_VECTORISED static void
map_by_curve (const Tone *tone, LatMapRows maps, LatSpan *span, const gfloat *channel)
{
  gfloat stops[LAT_SPAN], own[LAT_SPAN] = { 0 }, display[LAT_SPAN];

  to_stops (tone, channel, stops, span->count);
  lat_model_apply_gain (&tone->model, span, tone->input.settings.wrap, tone->floor, maps, stops);
  if (tone->colour != LAT_COLOUR_PER_CHANNEL)
    {
      look_up (tone->model.curve, stops, display, span->count);
      put_colour_back (tone, span, channel, display, stops);
      return;
    }
  for (gint c = 0; c < 3; c++)
    {
      for (gint i = 0; i < span->count; i++)
        own[i] = stops[i] + lat_log2 (span->rgb[c][i] / lat_max (channel[i], LAT_TINY));
      look_up (tone->model.curve, own, display, span->count);
      for (gint i = 0; i < span->count; i++)
        span->rgb[c][i] = span->rgb[c][i] > 0 ? display[i] : 0;
    }
  adjust_saturation (tone, span);
}

LAT_VECTORISED static void
apply (const LatFilter *filter, LatSpan *span)
{
  const Tone *tone = (const Tone *) filter;
  const LatInputStage *input = &tone->input;
  gfloat maps[LAT_MAX_MAPS][LAT_SPAN], channel[LAT_SPAN], fading[LAT_SPAN];

  if (tone->fade.amount > 0)
    lat_fade_measure (&tone->fade, span, fading);
  lat_input_stage_apply (input, tone->smoothing, span);
  if (input->converts
      && (tone->model.map_rgb || tone->colour == LAT_COLOUR_PER_CHANNEL
          || tone->colour == LAT_COLOUR_POWER))
    lat_span_fit_gamut (span, input->weights, 0, G_MAXFLOAT);
  lat_input_stage_channel (input, tone->by_value, span, channel);
  lat_model_read_maps (&tone->model, span, input->settings.wrap, maps);
  if (tone->model.map_rgb)
    map_mixed_channels (tone, (LatMapRows) maps, span, channel);
  else
    map_by_curve (tone, (LatMapRows) maps, span, channel);
  if (tone->fade.amount > 0)
    lat_fade_colour (span, input->weights, fading);
  lat_finish_apply (&tone->finish, input->weights, span);
  if (tone->rolls_off)
    lat_roll_off_highlights (span, input->weights);

  lat_span_fit_gamut (span, input->weights, input->converts ? -G_MAXFLOAT : 0, 1);
  if (input->converts)
    {
      lat_span_transform (span, tone->from_srgb);
      lat_span_fit_gamut (span, tone->own_weights, 0, 1);
    }

  /* GIMP will encode with the sRGB curve, so that is undone here.  */
  const gfloat power = (gfloat) (1 / input->settings.gamma);
  for (gint c = 0; input->settings.gamma != LAT_AUTO && c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      span->rgb[c][i]
          = span->rgb[c][i] > 0 ? lat_min (lat_decode (lat_pow (span->rgb[c][i], power)), 1) : 0;
}

/* A local operator has no one curve; its slope is the ratio of spreads after and before.  */
static gfloat
overall_slope (const LatModel *model, const LatScene *scene)
{
  g_autoptr (LatPlane) display = lat_model_probe (model, scene);
  const gfloat before = lat_plane_deviation (scene->stops, scene->counted);

  LAT_EACH (i, display)
    display->data[i] = lat_log2 (
        lat_lookup (model->curve, LAT_CURVE_SIZE, lat_curve_position (display->data[i])) + 1e-4f);
  return lat_meter_read (
      scene->meter, "slope",
      before > LAT_FLAT ? lat_plane_deviation (display, scene->counted) / before : 1, 0.6f);
}

static void
choose_saturation (Tone *tone, const LatScene *scene)
{
  const LatModel *model = &tone->model;
  const gint reach = 16; /* a quarter of a stop */

  tone->saturation = (gfloat) scene->settings->saturation;
  if (!scene->settings->auto_saturation || model->map_rgb
      || (tone->colour != LAT_COLOUR_POWER && tone->colour != LAT_COLOUR_LINEAR))
    return;
  if (model->saturation)
    {
      tone->saturation_varies = TRUE;
      for (gint i = 0; i < LAT_CURVE_SIZE; i++)
        tone->saturations[i] = tone->saturation * model->saturation (model, model->curve[i]);
    }
  else if (model->offset || model->shade)
    tone->saturation
        *= lat_clamp (lat_saturation_for_slope (tone->colour, overall_slope (model, scene)),
                      LEAST_LOCAL_SATURATION, 1);
  else
    {
      tone->saturation_varies = TRUE;
      for (gint i = 0; i < LAT_CURVE_SIZE; i++)
        {
          const gint below = MAX (i - reach, 0), above = MIN (i + reach, LAT_CURVE_SIZE - 1);
          const gfloat slope = (lat_log2 (model->curve[above]) - lat_log2 (model->curve[below]))
                               / (lat_curve_stops (above) - lat_curve_stops (below));

          tone->saturations[i]
              = tone->saturation * lat_min (lat_saturation_for_slope (tone->colour, slope), 1);
        }
    }
}

static void
clear (LatFilter *filter)
{
  Tone *tone = (Tone *) filter;

  for (gint k = 0; k < LAT_MAX_MAPS; k++)
    lat_plane_free (tone->model.maps[k]);
  lat_plane_free (tone->model.slope);
  lat_plane_free (tone->model.offset);
  lat_plane_free (tone->smoothing[0]);
  lat_plane_free (tone->smoothing[1]);
  lat_plane_free (tone->model.table);
  lat_plane_free (tone->finish.edges);
  g_free (tone->pin);
}

/* Adds the keys "warmth" and "neutralise" to the white balance.  */
static void
add_look_balance (LatToneSettings *settings, LatPicture *picture, LatMeter *meter)
{
  settings->temperature += settings->warmth;
  if (settings->neutralise == 0)
    return;

  const LatBalance walls = lat_balance_of_walls (picture);

  settings->temperature
      += settings->neutralise
         * lat_clamp (lat_meter_read (meter, "wall-temperature", (gfloat) walls.temperature, NAN),
                      -1, 1);
  settings->tint
      += settings->neutralise
         * lat_clamp (lat_meter_read (meter, "wall-tint", (gfloat) walls.tint, NAN), -1, 1);
}

LatFilter *
lat_tone_analyse (LatPicture *picture, const LatSettings *settings, GError **error)
{
  const LatOperator *chosen = (const LatOperator *) settings->variant->table;
  LatToneSettings own = *(const LatToneSettings *) settings->values;
  const LatToneSettings *shared = &own;

  own.wrap |= picture->facts.wraps;

  const gint n_planes = own.resolution == LAT_RESOLUTION_FULL
                            ? FULL_SIZE_PLANES * (own.wrap ? 2 : 1)
                        : own.sharpen > 0 ? SHARPENING_PLANES
                                          : 0;
  g_autoptr (LatMeter) meter = lat_meter_new (shared->auto_exposure, shared->pin, error);
  if (!meter
      || (n_planes > 0
          && !lat_check_memory (4.0 * n_planes * picture->source.width * picture->source.height,
                                error)))
    return NULL;

  Tone *tone = lat_filter_new (sizeof (Tone), apply, clear);
  add_look_balance (&own, picture, meter);
  tone->input = lat_input_stage (shared, picture->source.space);
  tone->by_value = shared->channel == LAT_CHANNEL_AUTO ? chosen->by_value
                                                       : shared->channel == LAT_CHANNEL_VALUE;
  tone->colour = shared->colour != LAT_COLOUR_AUTO ? shared->colour : chosen->colour;
  if (tone->colour == LAT_COLOUR_AUTO)
    tone->colour = LAT_COLOUR_LINEAR;
  lat_space_matrix (lat_srgb (), picture->source.space, tone->from_srgb);
  lat_space_luminance (picture->source.space, tone->own_weights);

  g_autoptr (LatScene) scene
      = lat_scene_new (picture, shared, meter, tone->by_value, chosen->spares_black,
                       chosen->side ? chosen->side : LAT_WORKING_SIDE);
  chosen->analyse (settings->variant->values, scene, &tone->model);
  if (tone->model.has_colour && shared->colour == LAT_COLOUR_AUTO)
    tone->colour = LAT_COLOUR_PER_CHANNEL;
  tone->rolls_off = shared->colour == LAT_COLOUR_AUTO && !tone->by_value
                    && tone->colour != LAT_COLOUR_PER_CHANNEL;
  choose_saturation (tone, scene);
  lat_finish_init (&tone->finish, scene);
  lat_scene_trim (scene, &tone->model.slope);
  lat_scene_trim (scene, &tone->model.offset);
  for (gint k = 0; k < LAT_MAX_MAPS; k++)
    lat_scene_trim (scene, &tone->model.maps[k]);
  tone->average = scene->average;
  tone->floor = scene->floor;
  for (gint k = 0; k < 2; k++)
    tone->smoothing[k] = g_steal_pointer (&scene->smoothing[k]);

  if (shared->desaturate != 0)
    {
      tone->fade = lat_fade_for (
          picture, &(LatHighlightSettings){ shared->desaturate_threshold, shared->desaturate_power,
                                            shared->desaturate, LAT_USUAL_PEAK,
                                            LAT_TOWARD_LUMINANCE, FALSE });
      tone->fade.peak
          = lat_exp2 (lat_meter_read (meter, "fade-peak", lat_log2 (tone->fade.peak), NAN));
      tone->fade.amount
          = lat_clamp (lat_meter_read (meter, "fade-amount", tone->fade.amount, NAN), 0, 1);
    }
  tone->pin = g_strdup (meter->record->str);
  return &tone->filter;
}

const gchar *
lat_tone_get_pin (const LatFilter *filter)
{
  return ((const Tone *) filter)->pin;
}
