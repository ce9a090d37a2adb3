/* Every key moves the picture the way that its label says.  */
#include "support.h"

#include "image/blur.h"
#include "tool/tools.h"

typedef enum
{
  BRIGHTNESS,
  SHADOWS,
  LIGHTS,
  SPREAD,  /* between large areas */
  TEXTURE, /* between neighbours */
  CHROMA,
  WARMTH,
  MAGENTA,
  ACCURACY,
  CHANGE /* for a key whose label names no direction */
} Measure;

/* With the other options of CONTEXT, the MEASURE is greater for the value MORE than for LESS.  */
static const struct
{
  const char *table, *context, *key, *less, *more;
  Measure measure;
} directions[] = {
  { "tone", "", "exposure", "0", "1", BRIGHTNESS },
  { "tone", "", "saturation", "1", "1.5", CHROMA },
  { "tone", "", "temperature", "0", "0.5", WARMTH },
  { "tone", "", "warmth", "0", "0.5", WARMTH },
  { "tone", "", "neutralise", "0", "1", CHANGE },
  { "tone", "", "tint", "0", "0.5", MAGENTA },
  { "tone", "", "final-contrast", "0", "0.5", SPREAD },
  { "tone", "", "blacks", "0", "0.5", SHADOWS },
  { "tone", "", "whites", "-0.5", "0", LIGHTS },
  { "tone", "", "vibrance", "0", "0.5", CHROMA },
  { "tone", "", "sharpen", "0", "1", TEXTURE },
  { "tone", "operator=reinhard", "auto-exposure", "yes", "no", BRIGHTNESS },
  { "tone", "operator=flash", "anchor", "no", "yes", BRIGHTNESS },
  { "tone", "operator=reinhard", "pin", "average:2", "average:1", BRIGHTNESS },
  { "tone", "operator=reinhard auto-exposure=no", "channel", "value", "luminance", BRIGHTNESS },
  { "tone", "operator=reinhard", "colour", "per-channel", "ratio", CHROMA },
  { "tone", "operator=reinhard", "auto-saturation", "yes", "no", CHROMA },
  { "tone", "desaturate-threshold=0", "desaturate", "1", "0", CHROMA },
  { "tone", "desaturate=1", "desaturate-threshold", "0", "0.5", CHROMA },
  { "tone", "desaturate=1 desaturate-threshold=0", "desaturate-power", "1", "3", CHROMA },
  { "tone", "", "gamma", "1.8", "2.6", BRIGHTNESS },
  { "tone", "operator=reinhard", "expand", "none", "highlights", SPREAD },
  { "tone", "operator=reinhard expand=blend", "expand-stops", "0.5", "3", SPREAD },
  { "tone", "operator=reinhard expand=highlights", "expand-threshold", "0.9", "0.1", SPREAD },
  { "tone", "operator=reinhard expand=highlights", "expand-peak", "2", "32", SPREAD },
  { "tone", "operator=storm", "wrap", "no", "yes", CHANGE },
  { "auto", "", "compression", "1", "0", SPREAD },
  { "auto", "", "detail", "0", "1", TEXTURE },
  { "auto", "", "brightness", "0", "0.5", BRIGHTNESS },
  { "auto", "", "shadows", "0", "0.5", SHADOWS },
  { "auto", "", "highlights", "-0.5", "0", LIGHTS },
  { "auto", "", "night", "1", "0", BRIGHTNESS },
  { "reinhard", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "reinhard", "", "white", "100", "2", LIGHTS },
  { "reinhard-local", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "reinhard-local", "", "phi", "2", "14", TEXTURE },
  { "reinhard-local", "", "epsilon", "0.01", "0.3", TEXTURE },
  { "flash", "", "a", "2", "50", SPREAD },
  { "storm", "", "a", "2", "50", SPREAD },
  { "puma", "anchor=no", "a", "50", "2", BRIGHTNESS },
  { "puma", "", "r", "0.3", "1.5", SHADOWS },
  { "puma", "", "points", "1", "16", CHANGE },
  { "hejl", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "hejl", "", "black", "0.02", "0", SHADOWS },
  { "hejl", "", "a", "3", "12", BRIGHTNESS },
  { "hejl", "", "b", "0.2", "1", BRIGHTNESS },
  { "hejl", "", "c", "3", "1", BRIGHTNESS },
  { "hejl", "", "d", "0.2", "0.02", BRIGHTNESS },
  { "hable", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "hable", "", "bias", "1", "4", BRIGHTNESS },
  { "hable", "", "white", "30", "3", LIGHTS },
  { "hable", "", "constants", "later", "first", BRIGHTNESS },
  { "hable", "", "a", "0.1", "0.5", BRIGHTNESS },
  { "hable", "", "b", "0.8", "0.2", BRIGHTNESS },
  { "hable", "", "c", "0.1", "0.5", BRIGHTNESS },
  { "hable", "", "d", "0.8", "0.1", SHADOWS },
  { "hable", "", "e", "0.03", "0", SHADOWS },
  { "hable", "", "f", "0.9", "0.3", SHADOWS },
  { "aces", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "agx", "", "key", "0.1", "0.4", BRIGHTNESS },
  { "drago", "", "bias", "1", "0.6", SPREAD },
  { "drago", "", "display-maximum", "60", "100", LIGHTS },
  { "reinhard-devlin", "", "intensity", "-1", "1", BRIGHTNESS },
  { "reinhard-devlin", "", "contrast", "1", "0.4", SPREAD },
  { "reinhard-devlin", "", "light-adaptation", "1", "0", SPREAD },
  { "reinhard-devlin", "", "chromatic-adaptation", "1", "0", WARMTH },
  { "durand", "", "contrast", "5", "100", SPREAD },
  { "durand", "", "detail", "0.5", "1.5", TEXTURE },
  { "durand", "", "sigma-space", "0.5", "8", CHANGE },
  { "durand", "", "sigma-range", "0.4", "3", TEXTURE },
  { "fattal", "", "beta", "0.8", "1", SPREAD },
  { "fattal", "", "alpha", "0.2", "2", SPREAD },
  { "fattal", "", "noise-floor", "1", "0.05", TEXTURE },
  { "mantiuk06", "", "factor", "0.1", "0.8", SPREAD },
  { "mantiuk06", "", "equalise", "no", "yes", CHANGE },
  { "mantiuk08", "", "enhancement", "0.6", "1.6", TEXTURE },
  { "mantiuk08", "", "display-peak", "60", "800", CHANGE },
  { "mantiuk08", "", "display-black", "0.01", "10", CHANGE },
  { "mantiuk08", "", "ambient", "0", "1000", CHANGE },
  { "krawczyk", "anchor=no", "white-percentile", "100", "80", BRIGHTNESS },
  { "ferradans", "", "rho", "1", "-3", BRIGHTNESS },
  { "ferradans", "", "strength", "0", "0.5", TEXTURE },
  { "ferradans", "", "radius", "0.05", "0.5", CHANGE },
  { "shan", "", "beta1", "0.9", "0.4", SPREAD },
  { "shan", "", "beta2", "0.4", "0", TEXTURE },
  { "shan", "", "beta3", "0", "0.3", SHADOWS },
  { "shan", "", "epsilon", "0.01", "1", CHANGE },
  { "shan", "", "form", "finished", "paper", CHANGE },
  { "shan", "form=paper", "s", "0.2", "0.8", CHROMA },
  { "zipa", "", "peak-scale", "2", "6", CHANGE },
  { "zipa", "", "peak-width", "0.25", "4", CHANGE },
  { "zipa", "", "epsilon", "0.01", "1", CHANGE },
  { "zipa", "", "form", "finished", "paper", CHANGE },
  { "zipa", "form=paper", "adapting-luminance", "0.1", "10000", CHANGE },
  { "zipa", "form=paper", "background", "1", "100", CHANGE },
  { "zipa", "form=paper", "surround", "average", "dark", CHANGE },
  { "local-laplacian", "", "alpha", "1.4", "0.4", TEXTURE },
  { "local-laplacian", "", "beta", "0", "0.6", SPREAD },
  { "local-laplacian", "", "sigma", "0.5", "3", SPREAD },
  { "fusion", "", "exposures", "2", "8", CHANGE },
  { "fusion", "", "width", "0.1", "0.5", SPREAD },
  { "flare", "", "amount", "1", "0.3", SHADOWS },
  { "flare", "", "method", "veil", "psf", CHANGE },
  { "flare", "", "limit", "0.3", "0.01", SHADOWS },
  { "flare", "", "core", "0.002", "0.05", CHANGE },
  { "flare", "method=psf", "threshold", "50", "100000", SHADOWS },
  { "highlights", "threshold=0", "amount", "1", "0.3", CHROMA },
  { "highlights", "amount=1", "threshold", "0", "0.5", CHROMA },
  { "highlights", "amount=1 threshold=0", "power", "1", "3", CHROMA },
  { "highlights", "amount=1 threshold=0", "peak", "80", "maximum", CHROMA },
  { "highlights", "amount=1 threshold=0", "toward", "luminance", "mean", CHANGE },
  { "merge", "", "reference", "1", "3", BRIGHTNESS },
  { "merge", "response=srgb", "times", "'-1 0 +1'", "'-2 0 +2'", ACCURACY },
  { "merge", "ghosts=none", "align", "none", "auto", ACCURACY },
  { "merge", "", "ghosts", "none", "auto", ACCURACY },
  { "merge", "ghosts=reference", "ghost-strength", "0", "1", ACCURACY },
  { "merge", "ghosts=khan", "khan-rounds", "1", "8", CHANGE },
  { "merge", "", "denoise", "1", "0", TEXTURE },
  { "merge", "", "even", "no", "yes", ACCURACY },
  { "merge", "", "result", "fusion", "radiance", SPREAD },
  { "merge", "result=fusion", "fusion-contrast", "0", "2", TEXTURE },
  { "merge", "result=fusion", "fusion-saturation", "0", "2", CHROMA },
  { "merge", "result=fusion", "fusion-exposedness", "2", "0", SPREAD },
  { "merge", "", "scale", "reference", "absolute", BRIGHTNESS },
  { "merge", "", "response", "linear", "auto", ACCURACY },
  { "merge", "response=debevec", "per-channel", "no", "yes", CHANGE },
  { "merge", "response=debevec", "lambda", "0.1", "1000", CHANGE },
  { "merge", "response=debevec", "samples", "20", "4000", ACCURACY },
  { "merge", "response=mitsunaga", "degree", "2", "5", CHANGE },
  { "merge", "response=mitsunaga", "refine-ratios", "no", "yes", CHANGE },
  { "merge", "response=robertson", "robertson-rounds", "1", "30", CHANGE },
  { "merge", "response=gamma", "gamma", "1.5", "2.4", SPREAD },
  { "merge", "", "weights", "noise", "hat", CHANGE },
};

/* These make files or layers, or need a scene of their own, and have tests of their own.  */
static const char *const elsewhere[]
    = { "veil",        "glow",          "streaks",       "spots",         "sunstar",
        "marks",       "lens",          "angle",         "verticals",     "area",
        "output",      "live",          "resolution",    "flare-layer",   "spread-file",
        "save-spread", "mtb-exclusion", "strokes",       "crop",          "defringe",
        "gain-map",    "wrap",          "response-file", "save-response", "keep-frames",
        NULL };

/* In levels; a change of less is no direction.  */
#define NOTICEABLE 0.02

static double
measure (const LatPicture *picture, Measure kind, const LatPicture *truth)
{
  g_autoptr (LatPlane) levels = lat_plane_new_like (picture->rgb[0]);

  if (kind == ACCURACY)
    return -24 * stops_apart (picture, truth, 8);
  LAT_EACH (i, levels)
    {
      const float red = 255 * lat_encode (picture->rgb[0]->data[i]),
                  green = 255 * lat_encode (picture->rgb[1]->data[i]),
                  blue = 255 * lat_encode (picture->rgb[2]->data[i]);

      levels->data[i] = kind == CHROMA   ? lat_max3 (red, green, blue) - lat_min3 (red, green, blue)
                        : kind == WARMTH ? red - blue
                        : kind == MAGENTA ? red + blue - 2 * green
                                          : green;
    }

  g_autoptr (LatPlane) smooth = lat_gaussian_blur (levels, kind == SPREAD ? 8 : 2);
  if (kind == SHADOWS || kind == LIGHTS)
    return lat_plane_percentile (levels, NULL, kind == SHADOWS ? 10 : 95);
  if (kind == TEXTURE)
    lat_plane_add (smooth, -1, levels);
  return kind == SPREAD || kind == TEXTURE ? lat_plane_deviation (smooth, NULL)
                                           : lat_plane_mean (levels, NULL);
}

/* Hand-held and noisy, with a faint walker and a warmer light in the last frame.  */
static GPtrArray *
hard_bracket (const LatPicture *scene)
{
  GPtrArray *frames
      = shoot_three (scene, (LatShutter){ .contrast = 1.2, .shift_x = 4, .noise = 2 });
  g_autoptr (LatPicture) later = copy_picture (scene);

  lat_plane_scale (later->rgb[0], 1.1f, 0);
  for (int c = 0; c < 3; c++)
    for (int i = 0; i < 50 * 30; i++)
      lat_plane_row (later->rgb[c], 128 + i / 50)[20 + i % 50] *= i % 50 < 25 ? 1.45f : 3;
  lat_frame_unref (frames->pdata[2]);
  frames->pdata[2] = lat_studio_shoot (
      later, &(LatShutter){ .stops = 2, .contrast = 1.2, .shift_x = 4, .noise = 2 });
  return frames;
}

CLAIM ("/keys/each-moves-the-picture-as-its-label-says")
{
  g_autoptr (LatPicture) scene = lat_studio_scene (240, 160, 1),
                         grain = textured_picture (240, 160, 1, 1),
                         truth = bracket_scene (240, 160, 1);
  g_autoptr (GPtrArray) frames = hard_bracket (truth);

  for (int c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) glow = lat_gaussian_blur (scene->rgb[c], 7);

      LAT_EACH (i, glow)
        scene->rgb[c]->data[i] = 2 * scene->rgb[c]->data[i] * sqrtf (grain->rgb[c]->data[i])
                                 + 0.1f * glow->data[i] + 0.02f;
    }
  for (int k = 0; k < COUNT (directions); k++)
    {
      const gboolean merges = g_str_equal (directions[k].table, "merge");
      const LatTool *tool = lat_tool_named (directions[k].table);
      g_autofree char *start
          = merges ? g_strdup (g_str_equal (directions[k].key, "reference") ? "crop=no"
                                                                            : "crop=no reference=2")
                   : g_strconcat (tool ? " " : "operator=", tool ? "" : directions[k].table, NULL);
      LatPicture *results[2];

      for (int end = 0; end < 2; end++)
        {
          g_autofree char *options
              = g_strdup_printf ("%s %s %s=%s", start, directions[k].context, directions[k].key,
                                 end ? directions[k].more : directions[k].less);

          results[end]
              = merges ? merged (frames, options)
                       : run_tool (tool ? tool : lat_tools[LAT_TOOL_TONE], scene, "%s", options);
        }

      const double gain = directions[k].measure == CHANGE
                              ? levels_apart (results[0], results[1])
                              : measure (results[1], directions[k].measure, truth)
                                    - measure (results[0], directions[k].measure, truth);
      if (!(gain > NOTICEABLE))
        {
          g_test_message ("WRONG WAY: %s %s, by %.3f", directions[k].table, directions[k].key,
                          gain);
          g_test_fail ();
        }
      lat_picture_unref (results[0]);
      lat_picture_unref (results[1]);
    }
}

static void
assert_listed (const LatTable *table)
{
  for (const LatParam *param = table->params; param->key; param++)
    {
      gboolean listed = g_strv_contains (elsewhere, param->key);

      for (int k = 0; k < COUNT (directions); k++)
        listed |= g_str_equal (directions[k].table, table->name)
                  && g_str_equal (directions[k].key, param->key);
      if (!listed)
        g_error ("%s's key %s has no direction", table->name, param->key);
    }
}

CLAIM ("/keys/none-is-left-out")
{
  assert_listed (&lat_merge_table);
  for (int which = 0; which < LAT_N_TOOLS; which++)
    assert_listed (&lat_tools[which]->table);
  for (const LatTable *const *table = lat_tools[LAT_TOOL_TONE]->table.variants; *table; table++)
    assert_listed (*table);
}

CLAIM ("/keys/bitmaps-ignore-what-is-within-the-exclusion")
{
  g_autoptr (LatPicture) faint = textured_picture (240, 160, 1, 1);

  for (int c = 0; c < 3; c++)
    lat_plane_scale (faint->rgb[c], 0.006f, 0.1f);

  g_autoptr (GPtrArray) frames = shoot_three (faint, (LatShutter){ .shift_x = 3 });
  g_autoptr (LatMerge) keen = merge_of (frames, "align=mtb mtb-exclusion=0 reference=2"),
                       blind = merge_of (frames, "align=mtb mtb-exclusion=16 reference=2");
  assert_near (keen->shots[2].warp[2], 3, 0);
  g_assert_false (blind->shots[2].moved);
}
