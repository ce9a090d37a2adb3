/* The three procedures that make a layer from a layer.  */
#include "procedure.h"

#include "caller.h"
#include "windows.h"
#include "flare/flare.h"
#include "highlights/highlights.h"
#include "images.h"
#include "record.h"
#include "settings/last-values.h"
#include "stack.h"
#include "tone/tone.h"

typedef struct
{
  LatInput input;
  LatItem old; /* the tool's earlier result, which is being made again; or LAT_NONE */
} Target;

typedef struct
{
  LatCall *call;
  const LatTool *tool;
  Target first;
} Job;

/* The layer to read for drawable INDEX.  In an interactive call on the tool's own earlier result,
 * or on a layer built on that, it is that result's source: the user wants to edit it again.  */
static Target
target_of (const LatCall *call, const LatTool *tool, guint index)
{
  LatItem layer = g_array_index (call->drawables, LatItem, index),
          old = call->mode == GIMP_RUN_NONINTERACTIVE ? LAT_NONE
                                                      : lat_record_find (layer, &tool->table),
          source = old == LAT_NONE ? LAT_NONE : lat_record_source (old);

  return source == LAT_NONE ? (Target){ { .layer = layer }, LAT_NONE }
                            : (Target){ { .layer = source }, old };
}

static LatItem
add_image (const Job *job, const LatInput *input, const LatSettings *settings,
           const LatFilter *filter, const LatProgress *progress, GError **error)
{
  const LatFiltered result = lat_filtered (&input->picture->source, filter, input->selection);
  g_autofree gchar *name = lat_layer_name (settings), *report = lat_tool_report (job->tool, filter);
  LatItem layer = lat_image_new_with_layer (&result.source, lat_image_type (job->call->image), TRUE,
                                            name, progress, error);
  gdouble across, down;

  if (layer == LAT_NONE)
    return LAT_NONE;

  LatImage image = gimp_item_get_image (layer);
  lat_record_write (layer, &(LatRecord){ 0 }, settings, report);
  lat_image_adopt_metadata (image, gimp_image_get_metadata (job->call->image), &result.source,
                            NULL);
  gimp_image_get_resolution (job->call->image, &across, &down);
  gimp_image_set_resolution (image, across, down);
  lat_image_release (image, job->call->mode);
  return layer;
}

/* Returns the layer that shows the result, or LAT_NONE.  */
static LatItem
place (const Job *job, LatStack *stack, const Target *target, const LatSettings *settings,
       const LatFilter *filter, const LatProgress *progress, GError **error)
{
  const LatTool *tool = job->tool;
  const LatInput *input = &target->input;

  if (tool->save_files && !tool->save_files (filter, settings, error))
    return LAT_NONE;
  if (lat_tool_is_live (settings))
    return lat_layer_add_filter (input->layer, tool, settings, &input->picture->facts, error)
               ? input->layer
               : LAT_NONE;
  if (tool->place && tool->place (settings) == LAT_PLACE_IMAGE)
    return add_image (job, input, settings, filter, progress, error);

  LatItem layer = lat_stack_add (stack, input, settings, filter, target->old, progress, error);
  return layer != LAT_NONE && lat_stack_rebuild (stack, target->old, layer, progress, error)
             ? layer
             : LAT_NONE;
}

/* Adds the result for every selected layer.  FILTER is for the first; the others are analysed here,
 * with the same settings.  */
static gboolean
commit (gpointer data, const LatSettings *settings, gpointer filter, const LatProgress *progress,
        GError **error)
{
  const Job *job = data;
  LatCall *call = job->call;
  g_autoptr (LatStack) stack = lat_stack_new (call->image);
  LatStage stage;

  lat_stage (&stage, progress ? 0 : 0.4, 1, progress);
  call->layer = place (job, stack, &job->first, settings, filter, &stage.progress, error);
  for (guint i = 1; call->layer != LAT_NONE && i < call->drawables->len; i++)
    {
      Target other = target_of (call, job->tool, i);
      g_autoptr (LatFilter) own = lat_input_read (&other.input, TRUE, &stage.progress, error)
                                      ? job->tool->analyse (other.input.picture, settings, error)
                                      : NULL;

      if (!own || place (job, stack, &other, settings, own, &stage.progress, error) == LAT_NONE)
        call->layer = LAT_NONE;
      lat_input_clear (&other.input);
    }
  if (call->layer == LAT_NONE)
    return FALSE;
  lat_stack_insert (stack);
  if (lat_is_watched (call->mode))
    gimp_displays_flush ();
  return TRUE;
}

static LatSettings *
settings_for (const Job *job, GError **error)
{
  const LatCall *call = job->call;
  const LatTable *table = &job->tool->table;

  if (call->mode == GIMP_RUN_NONINTERACTIVE)
    return lat_settings_parse (table, table->variants ? call->texts[0] : NULL,
                               call->texts[table->variants ? 1 : 0], error);

  g_auto (LatRecord) record = call->mode == GIMP_RUN_INTERACTIVE && job->first.old != LAT_NONE
                                  ? lat_record_read (job->first.old)
                                  : (LatRecord){ 0 };
  LatSettings *settings = lat_record_settings (&record, table);
  return settings ? settings : lat_last_values_load (table, NULL);
}

static gboolean
run_job (Job *job, const LatSettings *settings, GError **error)
{
  const LatInput *input = &job->first.input;
  g_autofree gchar *warning = lat_paint_warning (job->first.old);
  LatStage stage;

  gimp_progress_init (_ (job->tool->table.label));
  if (!lat_input_read (&job->first.input, TRUE, lat_stage (&stage, 0, 0.35, NULL), error))
    return FALSE;
  if (job->call->mode == GIMP_RUN_INTERACTIVE)
    {
      gimp_progress_end ();
      return lat_filter_dialog (
          &(LatDialogHost){ job->call->procedure->name, commit, job, NULL, warning }, job->tool,
          input->picture, input->selection, settings, error);
    }

  lat_show_notes (warning ? warning : "");

  g_autoptr (LatFilter) filter = job->tool->analyse (input->picture, settings, error);
  if (!filter || !commit (job, settings, filter, NULL, error))
    return FALSE;
  gimp_progress_update (1);
  lat_show_notes (filter->notes->str);
  return TRUE;
}

static gboolean
run (LatCall *call, GError **error)
{
  for (guint i = 0; i < MAX (call->drawables->len, 1); i++)
    if (!lat_check_layer (
            call->image,
            call->drawables->len ? g_array_index (call->drawables, LatItem, i) : LAT_NONE, error))
      return FALSE;
  if (call->mode == GIMP_RUN_INTERACTIVE && !lat_check_display (error))
    return FALSE;

  Job job = { call, call->procedure->data, target_of (call, call->procedure->data, 0) };
  g_autoptr (LatSettings) settings = settings_for (&job, error);
  const gboolean done = settings && run_job (&job, settings, error);
  lat_input_clear (&job.first.input);
  return done;
}

const LatProcedure lat_flare_procedure = {
  .name = "plug-in-hdr-remove-flare",
  .blurb = N_ ("Take off the veil, glow, streaks and spots of lens flare"),
  .help = "Estimates the flare from the picture alone, and adds a layer without it above the "
          "drawable, in one undo step. Works on a photograph or a merged HDR picture. Example "
          "options: \"amount=0.8 "
          "flare-layer=yes\". The topic \"flare\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("Remove Lens _Flare..."),
  .takes = LAT_TAKES_LAYERS,
  .texts = { LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_LAYER, "layer", "The new layer", NULL } },
  .run = run,
  .menus = { LAT_MENU },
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
  .takes = LAT_TAKES_LAYERS,
  .texts
  = { { LAT_VALUE_TEXT, "operator",
        "\"auto\", \"reinhard\", \"durand\" or another that plug-in-hdr-describe lists", "auto" },
      LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_LAYER, "layer", "The new layer", NULL } },
  .run = run,
  .menus = { LAT_MENU },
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
  .takes = LAT_TAKES_LAYERS,
  .texts = { LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_LAYER, "layer", "The new layer", NULL } },
  .run = run,
  .menus = { LAT_MENU },
  .data = &lat_highlights_tool,
};
