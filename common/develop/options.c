#include "develop/options.h"

#include "base/limits.h"
#include "gain-map/gains.h"
#include "merge/framing.h"
#include "merge/settings.h"
#include "tone/tone.h"

static const LatChoice formats[] = { { "jpg", N_ ("JPEG") },
                                     { "png", N_ ("PNG") },
                                     { "tiff", N_ ("16-bit TIFF") },
                                     { "exr", N_ ("OpenEXR, not tone mapped") },
                                     { "hdr", N_ ("Radiance, not tone mapped") },
                                     { "float-tiff", N_ ("Float TIFF, not tone mapped") },
                                     { "avif", N_ ("AVIF for HDR screens") },
                                     { NULL, NULL } };

static const struct
{
  const gchar *word;
  LatDelivery delivery;
} deliveries[] = { { "jpg", { LAT_FORMAT_JPEG, "jpg", FALSE } },
                   { "png", { LAT_FORMAT_PNG, "png", FALSE } },
                   { "tiff", { LAT_FORMAT_TIFF, "tiff", FALSE } },
                   { "exr", { LAT_FORMAT_EXR, "exr", TRUE } },
                   { "hdr", { LAT_FORMAT_RGBE, "hdr", TRUE } },
                   { "float-tiff", { LAT_FORMAT_FLOAT_TIFF, "tif", TRUE } },
                   { "avif", { LAT_FORMAT_HEIF, "avif", FALSE } } };

static const LatChoice spaces[]
    = { { "source", N_ ("As the frames") },  { "srgb", N_ ("sRGB") },
        { "p3", N_ ("Display P3") },         { "adobe", N_ ("Adobe RGB") },
        { "prophoto", N_ ("ProPhoto RGB") }, { NULL, NULL } };

static const LatChoice series_uses[] = { { "no", N_ ("Each picture by itself") },
                                         { "yes", N_ ("All as the first") },
                                         { "all", N_ ("One look for all") },
                                         { NULL, NULL } };

static const LatChoice full_word = { "full", N_ ("Full") };

static const LatChoice uses[] = {
  { "auto", N_ ("If it has settings") }, { "yes", N_ ("Yes") }, { "no", N_ ("No") }, { NULL, NULL }
};

static const LatChoice preferences[]
    = { { "raw", N_ ("RAW") }, { "jpeg", N_ ("JPEG") }, { NULL, NULL } };

#define PARAM(kind, ...) LAT_PARAM (kind, LatBatchSettings, __VA_ARGS__)

static const LatParam params[] = {
  PARAM (CHOICE, format, "format", .choices = formats, .label = N_ ("_Format"),
         .tooltip = N_ ("Each picture is named after its bracket's first file")),
  PARAM (INT, quality, "quality", LAT_RANGE (1, 100, 92), .only_with = "format=jpg,avif",
         .label = N_ ("_Quality"), .tooltip = N_ ("Higher keeps more detail, in a larger file")),
  PARAM (INT, size, "size", LAT_RANGE (1, LAT_MAX_SIDE, LAT_AUTO), .word = &full_word,
         .typical = 2048, .flags = LAT_LOGARITHMIC, .label = N_ ("Si_ze"),
         .tooltip = N_ ("The most pixels on the long side; a picture is never enlarged")),
  PARAM (CHOICE, space, "space", .choices = spaces, .only_with = "format=jpg,png,tiff",
         .label = N_ ("Colour space"),
         .tooltip = N_ ("Of the finished picture, which carries its profile")),
  PARAM (BOOL, gain_map, "gain-map", .only_with = "format=jpg", .label = N_ ("For HDR screens too"),
         .tooltip = N_ ("Add a gain map, with which the JPEG's lights shine on an HDR screen")),
  LAT_PARAM_HEADROOM (LatBatchSettings, .only_with = "format=jpg,avif"),
  PARAM (TEXT, operator_name, "operator", .flags = LAT_NO_CONTROL, .label = N_ ("Operator"),
         .tooltip = N_ ("The tone mapping operator; auto if not given")),
  PARAM (INT, count, "count", LAT_OR_AUTO (1, LAT_MAX_FRAMES, 3), .label = N_ ("Fra_mes"),
         .tooltip = N_ ("How many frames every bracket has; auto finds the brackets")),
  PARAM (CHOICE, series, "series", .choices = series_uses, .label = N_ ("_Series"),
         .tooltip = N_ ("One scale and tone for a time-lapse or a panorama: yes takes them from "
                        "the first bracket, and all from the whole series")),
  PARAM (BOOL, overwrite, "overwrite", .label = N_ ("Over_write"),
         .tooltip = N_ ("Make again the pictures that Latitude has made of these frames already")),
  PARAM (CHOICE, flare, "flare", .choices = uses, .flags = LAT_NO_CONTROL,
         .label = N_ ("Remove Lens Flare"),
         .tooltip = N_ ("Whether to remove flare; auto does so if a flare.KEY is given")),
  PARAM (CHOICE, highlights, "highlights", .choices = uses, .flags = LAT_NO_CONTROL,
         .label = N_ ("Highlight Desaturation"),
         .tooltip
         = N_ ("Whether to desaturate highlights; auto does so if a highlights.KEY is given")),
  PARAM (CHOICE, prefer, "prefer", .choices = preferences, .flags = LAT_ADVANCED,
         .label = N_ ("RAW+JPEG"), .tooltip = N_ ("Which file of such a pair is used")),
  PARAM (BOOL, dry_run, "dry-run", .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Dry run"),
         .tooltip = N_ ("List the brackets and write nothing")),
  PARAM (TEXT, shard, "shard", .flags = LAT_NO_CONTROL | LAT_ONE_JOB, .label = N_ ("Shard"),
         .tooltip = N_ ("K/N takes every Nth bracket, starting with the Kth")),
  LAT_PARAM_END
};

const LatTable lat_batch_table
    = { .name = "batch",
        .label = N_ ("Batch HDR"),
        .blurb = N_ ("Turns a folder of brackets into finished pictures. Keys that start with "
                     "merge., flare., tone. or highlights. go to that tool."),
        .params = params,
        .size = sizeof (LatBatchSettings) };

const LatDelivery *
lat_delivery_of (const LatBatchSettings *settings)
{
  gsize k = 0;

  while (!g_str_equal (deliveries[k].word, formats[settings->format].key))
    k++;
  return &deliveries[k].delivery;
}

static gboolean
has_keys_for (const GPtrArray *pairs, const gchar *prefix)
{
  for (guint i = 0; i < pairs->len; i++)
    if (g_str_has_prefix (((LatPair *) pairs->pdata[i])->key, prefix))
      return TRUE;
  return FALSE;
}

/* A stage's keys are checked even if it is switched off.  */
static gboolean
parse_stage (LatSettings **stage, const LatTool *tool, LatStageUse use, const GPtrArray *pairs,
             const gchar *prefix, GError **error)
{
  *stage = lat_settings_from_pairs (&tool->table, NULL, pairs, prefix, error);
  if (!*stage)
    return FALSE;
  if (use == LAT_STAGE_NO || (use == LAT_STAGE_AUTO && !has_keys_for (pairs, prefix)))
    g_clear_pointer (stage, lat_settings_free);
  return TRUE;
}

static gboolean
parse_shard (LatBatchOptions *options, const gchar *text, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (*text ? text : "1/1", "/", -1);
  guint64 own, count;

  if (g_strv_length (parts) != 2
      || !g_ascii_string_to_unsigned (parts[1], 10, 1, G_MAXINT, &count, NULL)
      || !g_ascii_string_to_unsigned (parts[0], 10, 1, count, &own, NULL))
    return lat_fail (error, LAT_ERROR_OPTION, _ ("'%s' cannot be '%.80s'. Allowed: %s."), "shard",
                     text, _ ("K/N, with K from 1 to N"));
  options->shard = (gint) own - 1;
  options->n_shards = (gint) count;
  return TRUE;
}

static gboolean
is_for_a_tool (const gchar *key)
{
  g_autofree gchar *name = g_strndup (key, strcspn (key, "."));

  return strchr (key, '.') && (lat_tool_named (name) || g_str_equal (name, lat_merge_table.name));
}

static LatSettings *
parse_own (const GPtrArray *pairs, GError **error)
{
  g_autoptr (GPtrArray) own = g_ptr_array_new ();

  for (guint i = 0; i < pairs->len; i++)
    if (!is_for_a_tool (((LatPair *) pairs->pdata[i])->key))
      g_ptr_array_add (own, pairs->pdata[i]);
  return lat_settings_from_pairs (&lat_batch_table, NULL, own, "", error);
}

static gboolean
parse_stages (LatBatchOptions *options, const GPtrArray *pairs, GError **error)
{
  const LatBatchSettings *own = options->batch->values;
  LatSettings **tone = &options->tools[LAT_TOOL_TONE];

  options->merge = lat_settings_from_pairs (&lat_merge_table, NULL, pairs, "merge.", error);
  *tone = options->merge ? lat_settings_from_pairs (&lat_tone_tool.table, own->operator_name, pairs,
                                                    "tone.", error)
                         : NULL;
  if (!*tone
      || !parse_stage (&options->tools[LAT_TOOL_FLARE], lat_tools[LAT_TOOL_FLARE], own->flare,
                       pairs, "flare.", error)
      || !parse_stage (&options->tools[LAT_TOOL_HIGHLIGHTS], lat_tools[LAT_TOOL_HIGHLIGHTS],
                       own->highlights, pairs, "highlights.", error))
    return FALSE;

  LatMergeSettings *merge = options->merge->values;
  merge->wrap |= ((const LatToneSettings *) (*tone)->values)->wrap;
  const LatFormat format = lat_delivery_of (own)->format;
  if (own->gain_map && (format != LAT_FORMAT_JPEG || merge->result == LAT_RESULT_FUSION))
    return lat_fail (
        error, LAT_ERROR_OPTION, "%s",
        _ ("'gain-map=yes' needs format=jpg, and the scene's light, which a fusion lacks."));
  if (format == LAT_FORMAT_HEIF && merge->result == LAT_RESULT_FUSION)
    return lat_fail (error, LAT_ERROR_OPTION, "%s",
                     _ ("'format=avif' needs the scene's light, which a fusion lacks."));
  return lat_area_parse (merge->area, (gdouble[4]){ 0 }, error)
         && lat_check_encoder (format, error);
}

LatBatchOptions *
lat_batch_options_parse (const gchar *text, GError **error)
{
  g_autoptr (GPtrArray) pairs = lat_pairs_parse (text, error);
  g_autoptr (LatBatchOptions) options = g_atomic_rc_box_new0 (LatBatchOptions);

  options->batch = pairs ? parse_own (pairs, error) : NULL;
  return options->batch && parse_stages (options, pairs, error)
                 && parse_shard (options, ((LatBatchSettings *) options->batch->values)->shard,
                                 error)
             ? g_steal_pointer (&options)
             : NULL;
}

LatBatchOptions *
lat_develop_options_parse (const gchar *text, GError **error)
{
  static const gchar *const allowed[] = { "operator", "flare", "highlights", NULL };
  g_autoptr (GPtrArray) pairs = lat_pairs_parse (text, error);

  for (guint i = 0; pairs && i < pairs->len; i++)
    {
      const gchar *key = ((LatPair *) pairs->pdata[i])->key;

      if (!is_for_a_tool (key) && !g_strv_contains (allowed, key))
        {
          lat_fail (error, LAT_ERROR_OPTION, _ ("Unknown key '%.80s'. The keys are: %s"), key,
                    "operator flare highlights merge.KEY flare.KEY tone.KEY highlights.KEY");
          return NULL;
        }
    }
  return pairs ? lat_batch_options_parse (text, error) : NULL;
}

const LatSettings *
lat_options_for_tool (const LatBatchOptions *options, gint stage, gboolean fused)
{
  const gboolean hdr_wanted = lat_delivery_of (options->batch->values)->merged_light;

  return (hdr_wanted && stage != LAT_TOOL_FLARE) || (fused && lat_tools[stage]->for_display)
             ? NULL
             : options->tools[stage];
}

static void
clear_options (gpointer data)
{
  LatBatchOptions *options = data;

  g_clear_pointer (&options->batch, lat_settings_free);
  g_clear_pointer (&options->merge, lat_settings_free);
  for (gint stage = 0; stage < LAT_N_TOOLS; stage++)
    g_clear_pointer (&options->tools[stage], lat_settings_free);
}

LatBatchOptions *
lat_batch_options_ref (LatBatchOptions *options)
{
  return g_atomic_rc_box_acquire (options);
}

void
lat_batch_options_unref (LatBatchOptions *options)
{
  g_atomic_rc_box_release_full (options, clear_options);
}
