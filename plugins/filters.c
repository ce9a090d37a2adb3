/* The three procedures that make a layer from a layer.  */
#include "procedure.h"

#include "dialogs.h"
#include "drawables.h"
#include "flare/flare.h"
#include "highlights/highlights.h"
#include "record.h"
#include "settings/presets.h"
#include "tone/tone.h"

typedef struct
{
  const LatCall *call;
  gint32 image, source;
  gint32 under; /* the layer that the result goes above */
  LatPicture *picture;
  LatPlane *selection; /* or NULL */
  gboolean is_our_own; /* one of the tools made the source */
} Job;

static gboolean
read_source (Job *job, GError **error)
{
  const GeglRectangle bounds = lat_drawable_bounds (job->source);
  g_auto (LatRecord) record = lat_record_read (job->source);
  LatStage stage;

  job->picture = lat_drawable_read (job->source, NULL, lat_stage (&stage, 0, 0.35, NULL), error);
  if (!job->picture)
    return FALSE;
  job->picture->candelas = record.candelas;
  job->picture->black = !record.tool && lat_image_storage (job->image).eight_bits
                            ? lat_decode (LAT_BLACK_CODE)
                            : (gfloat) record.black;
  job->picture->contrast
      = !record.tool && lat_image_storage (job->image).eight_bits ? 1 : (gfloat) record.contrast;
  job->picture->wraps = record.wraps;
  job->is_our_own = record.tool != NULL;
  if (gimp_selection_is_empty (job->image))
    return TRUE;
  job->selection = lat_channel_read (gimp_image_get_selection (job->image), &bounds, error);
  return job->selection != NULL;
}

static void
copy_mask (gint32 from, gint32 to)
{
  if (gimp_layer_get_mask (from) < 0)
    return;

  const gint32 mask = gimp_layer_create_mask (to, GIMP_ADD_MASK_WHITE);
  GeglBuffer *original = gimp_drawable_get_buffer (gimp_layer_get_mask (from)),
             *copy = gimp_drawable_get_buffer (mask);
  gegl_buffer_copy (original, NULL, GEGL_ABYSS_NONE, copy, NULL);
  g_object_unref (original);
  g_object_unref (copy);
  gimp_layer_add_mask (to, mask);
  gimp_layer_set_apply_mask (to, gimp_layer_get_apply_mask (from));
  gimp_layer_set_edit_mask (to, FALSE);
}

static gchar *
report_of (const LatSettings *settings, const LatFilter *filter)
{
  GString *report = g_string_new (filter->notes->str);

  if (settings->table == &lat_tone_tool.table)
    lat_pairs_append (report, "pin", lat_tone_get_pin (filter));
  return g_string_free (report, FALSE);
}

static gchar *
layer_name (const LatSettings *settings)
{
  return settings->variant ? g_strdup_printf ("%s: %s", _ (settings->table->label),
                                              _ (settings->variant->table->label))
                           : g_strdup (_ (settings->table->label));
}

static gboolean
add_image (const Job *job, const LatSettings *settings, const LatFiltered *result,
           const LatProgress *progress, GError **error)
{
  g_autofree gchar *name = layer_name (settings), *report = report_of (settings, result->filter);
  const gint32 image = lat_image_new_with_layer (&result->source, gimp_image_base_type (job->image),
                                                 TRUE, name, progress, error);
  gdouble across, down;

  if (image < 0)
    return FALSE;
  job->call->results[0].data.d_layer = gimp_image_get_active_layer (image);
  lat_record_write (job->call->results[0].data.d_layer, &(LatRecord){ 0 }, settings, report);
  lat_image_adopt_metadata (image, gimp_image_get_metadata (job->image), &result->source);
  gimp_image_get_resolution (job->image, &across, &down);
  gimp_image_set_resolution (image, across, down);
  lat_image_release (image, job->call->mode);
  return TRUE;
}

/* Directly above the source, showing it takes the flare off again.  */
static gint32
make_flare_layer (const Job *job, LatFiltered flare, const LatProgress *progress, GError **error)
{
  flare.removed = TRUE;

  const gint32 layer = lat_layer_new (job->image, _ ("Flare"), &flare.source, progress, error);
  if (layer >= 0)
    {
      gimp_layer_set_mode (layer, GIMP_LAYER_MODE_SUBTRACT);
      gimp_layer_set_blend_space (layer, GIMP_LAYER_COLOR_SPACE_RGB_LINEAR);
      gimp_item_set_visible (layer, FALSE);
    }
  return layer;
}

static void
insert_above (const Job *job, gint32 layer, gint32 under)
{
  const GeglRectangle bounds = lat_drawable_bounds (job->source);

  gimp_layer_set_offsets (layer, bounds.x, bounds.y);
  gimp_image_insert_layer (job->image, layer, gimp_item_get_parent (under),
                           gimp_image_get_item_position (job->image, under));
}

static gboolean
commit (gpointer data, const LatSettings *settings, gpointer filter, const LatProgress *progress,
        GError **error)
{
  const Job *job = data;
  const LatFiltered result = lat_filtered (&job->picture->source, filter, job->selection);
  const LatFlareSettings *flare
      = settings->table == &lat_flare_tool.table ? settings->values : NULL;
  const gboolean is_tone = settings->table == &lat_tone_tool.table,
                 two_layers = flare && flare->flare_layer;
  LatStage stage;

  if (flare && *flare->save_spread
      && !lat_spread_save (lat_flare_get_spread (filter), flare->save_spread, error))
    return FALSE;
  lat_stage (&stage, progress ? 0 : 0.4, 1, progress);
  if (is_tone && ((LatToneSettings *) settings->values)->output == LAT_OUTPUT_IMAGE)
    return add_image (job, settings, &result, &stage.progress, error);

  g_autofree gchar *name = layer_name (settings), *report = report_of (settings, filter);
  const gint32 layer = lat_layer_new (job->image, name, &result.source, &stage.progress, error);
  const gint32 flare_layer
      = layer >= 0 && two_layers ? make_flare_layer (job, result, &stage.progress, error) : -1;
  if (layer < 0 || (two_layers && flare_layer < 0))
    {
      if (layer >= 0)
        gimp_item_delete (layer);
      return FALSE;
    }
  lat_record_write (layer,
                    &(LatRecord){ .source = gimp_item_get_tattoo (job->source),
                                  .candelas = is_tone ? 0 : job->picture->candelas,
                                  .black = is_tone ? 0 : job->picture->black,
                                  .contrast = is_tone ? 1 : job->picture->contrast,
                                  .wraps = job->picture->wraps },
                    settings, report);
  copy_mask (job->source, layer);

  gimp_image_undo_group_start (job->image);
  insert_above (job, layer, job->under);
  if (two_layers)
    insert_above (job, flare_layer, job->source);
  if (is_tone && job->is_our_own)
    lat_image_make_exportable (job->image);
  gimp_image_set_active_layer (job->image, layer);
  gimp_image_undo_group_end (job->image);
  if (job->call->mode != GIMP_RUN_NONINTERACTIVE)
    gimp_displays_flush ();
  job->call->results[0].data.d_layer = layer;
  return TRUE;
}

/* On a layer that the tool made, its dialog reopens with those settings, on the original.  */
static LatSettings *
reopen (Job *job, const LatTable *table)
{
  g_auto (LatRecord) record = lat_record_read (job->source);
  const gint32 original
      = record.source ? gimp_image_get_layer_by_tattoo (job->image, (gint) record.source) : -1;
  LatSettings *settings = original >= 0 ? lat_record_settings (&record, table) : NULL;

  if (settings)
    job->source = original;
  return settings;
}

static LatSettings *
settings_for (Job *job, const LatTable *table, GError **error)
{
  const LatCall *call = job->call;

  if (call->mode == GIMP_RUN_NONINTERACTIVE)
    return table->variants
               ? lat_settings_parse (table, lat_call_text (call, 3), lat_call_text (call, 4), error)
               : lat_settings_parse (table, NULL, lat_call_text (call, 3), error);

  LatSettings *settings = call->mode == GIMP_RUN_INTERACTIVE ? reopen (job, table) : NULL;
  return settings ? settings : lat_last_values_load (table, NULL);
}

static gboolean
run_job (Job *job, const LatTool *tool, const LatSettings *settings, GError **error)
{
  gimp_progress_init (_ (tool->table.label));
  if (!read_source (job, error))
    return FALSE;
  if (job->call->mode == GIMP_RUN_INTERACTIVE)
    {
      gimp_progress_end ();
      return lat_filter_dialog (&(LatDialogHost){ job->call->procedure->name, commit, job }, tool,
                                job->picture, job->selection, settings, error);
    }

  g_autoptr (LatFilter) filter = tool->analyse (job->picture, settings, error);
  if (!filter || !commit (job, settings, filter, NULL, error))
    return FALSE;
  gimp_progress_update (1);
  lat_show_notes (filter->notes->str);
  return TRUE;
}

static gboolean
run (const LatCall *call, GError **error)
{
  const LatTool *tool = call->procedure->data;
  Job job = { .call = call,
              .image = call->arguments[1].data.d_image,
              .source = call->arguments[2].data.d_drawable,
              .under = call->arguments[2].data.d_drawable };

  if (!lat_check_layer (job.image, job.source, error))
    return FALSE;

  g_autoptr (LatSettings) settings = settings_for (&job, &tool->table, error);
  const gboolean done = settings && run_job (&job, tool, settings, error);
  g_clear_pointer (&job.picture, lat_picture_unref);
  lat_plane_free (job.selection);
  return done;
}

#define LAYER_ARGUMENTS                                                                            \
  LAT_RUN_MODE_ARGUMENT, { GIMP_PDB_IMAGE, "image", "An RGB or grey image" },                      \
  {                                                                                                \
    GIMP_PDB_DRAWABLE, "drawable", "The layer to read; it is not changed"                          \
  }

static const GimpParamDef arguments[]
    = { LAYER_ARGUMENTS, LAT_OPTIONS_ARGUMENT, LAT_ARGUMENTS_END };

static const GimpParamDef tone_arguments[]
    = { LAYER_ARGUMENTS,
        { GIMP_PDB_STRING, "operator",
          "\"auto\", \"reinhard\", \"durand\" or another that plug-in-hdr-describe lists" },
        LAT_OPTIONS_ARGUMENT,
        LAT_ARGUMENTS_END };

static const GimpParamDef results[]
    = { { GIMP_PDB_LAYER, "layer", "The new layer" }, LAT_ARGUMENTS_END };

const LatProcedure lat_flare_procedure = {
  .name = "plug-in-hdr-remove-flare",
  .blurb = N_ ("Take off the veil that a lens spreads over the shadows"),
  .help
  = "Estimates veiling glare from the picture alone, and adds a layer without it above the "
    "drawable, in one undo step. Works best on a merged HDR picture. Example options: \"amount=0.8 "
    "flare-layer=yes\". The topic \"flare\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Remove Lens _Flare..."),
  .image_types = "RGB*, GRAY*",
  .arguments = arguments,
  .results = results,
  .run = run,
  .announce = lat_announce_in_menu,
  .data = &lat_flare_tool,
};

const LatProcedure lat_tone_procedure = {
  .name = "plug-in-hdr-tone-map",
  .blurb = N_ ("Fit the range of an HDR picture to a screen or a print"),
  .help = "Adds a tone-mapped layer above the drawable, in one undo step; with \"output=image\" "
          "the layer is that of a new image, ready to export. Example: the operator \"reinhard\" "
          "with the options \"key=0.25 exposure=0.5\". The topic \"tone\" of plug-in-hdr-describe "
          "lists the shared keys, and an operator's name its own.",
  .menu_label = N_ ("_Tone Map..."),
  .image_types = "RGB*, GRAY*",
  .arguments = tone_arguments,
  .results = results,
  .run = run,
  .announce = lat_announce_in_menu,
  .data = &lat_tone_tool,
};

const LatProcedure lat_highlights_procedure = {
  .name = "plug-in-hdr-desaturate-highlights",
  .blurb = N_ ("Let the brightest lights fade to white"),
  .help
  = "Adds a layer above the drawable, in one undo step, in which colour fades as luminance nears "
    "the picture's peak. Works before or after tone mapping. Example options: \"threshold=0.5 "
    "power=2 amount=1\". The topic \"highlights\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("_Highlight Desaturation..."),
  .image_types = "RGB*, GRAY*",
  .arguments = arguments,
  .results = results,
  .run = run,
  .announce = lat_announce_in_menu,
  .data = &lat_highlights_tool,
};
