#include "stack.h"

#include "record.h"
#include "tone/tone.h"
#include "tool/tools.h"

#define DEEPEST 16 /* copied layers can make a circle */

typedef struct
{
  LatItem layer, under;
  LatItem replaced; /* or LAT_NONE */
} Entry;

struct LatStack
{
  LatImage image;
  GArray *entries;
  gboolean finishes_our_own; /* a picture for display was made from one of Latitude's layers */
};

gboolean
lat_input_read (LatInput *input, gboolean with_selection, const LatProgress *progress,
                GError **error)
{
  LatImage image = gimp_item_get_image (input->layer);
  const GeglRectangle bounds = lat_drawable_bounds (input->layer);
  g_auto (LatRecord) record = lat_record_read (input->layer);

  input->picture = lat_drawable_read (input->layer, NULL, progress, error);
  if (!input->picture)
    return FALSE;
  input->picture->facts = !record.tool && lat_image_storage (image).eight_bits
                              ? (LatFacts){ .black = lat_decode (LAT_BLACK_CODE),
                                            .contrast = 1,
                                            .grey = LAT_MIDDLE_GREY }
                              : record.facts;
  if (!with_selection || gimp_selection_is_empty (image))
    return TRUE;
  input->selection = lat_channel_read (gimp_image_get_selection (image), &bounds, error);
  return input->selection != NULL;
}

void
lat_input_clear (LatInput *input)
{
  g_clear_pointer (&input->picture, lat_picture_unref);
  g_clear_pointer (&input->selection, lat_plane_free);
}

LatStack *
lat_stack_new (LatImage image)
{
  return g_memdup2 (&(LatStack){ image, g_array_new (FALSE, FALSE, sizeof (Entry)), FALSE },
                    sizeof (LatStack));
}

void
lat_stack_free (LatStack *stack)
{
  for (guint i = 0; i < stack->entries->len; i++)
    gimp_item_delete (g_array_index (stack->entries, Entry, i).layer);
  g_array_unref (stack->entries);
  g_free (stack);
}

gchar *
lat_layer_name (const LatSettings *settings)
{
  return settings->variant ? g_strdup_printf ("%s: %s", _ (settings->table->label),
                                              _ (settings->variant->table->label))
                           : g_strdup (_ (settings->table->label));
}

static void
copy_mask (LatItem from, LatItem to)
{
  const GeglRectangle had = lat_drawable_bounds (from), wanted = lat_drawable_bounds (to);
  LatItem old_mask = gimp_layer_get_mask (from);

  if (old_mask == LAT_NONE || had.width != wanted.width || had.height != wanted.height)
    return;

  LatItem mask = gimp_layer_create_mask (to, GIMP_ADD_MASK_WHITE);
  GeglBuffer *original = gimp_drawable_get_buffer (old_mask),
             *copy = gimp_drawable_get_buffer (mask);
  gegl_buffer_copy (original, NULL, GEGL_ABYSS_NONE, copy, NULL);
  g_object_unref (original);
  g_object_unref (copy);
  gimp_layer_add_mask (to, mask);
  gimp_layer_set_apply_mask (to, gimp_layer_get_apply_mask (from));
  gimp_layer_set_edit_mask (to, FALSE);
}

static LatItem
add_layer (LatStack *stack, const gchar *name, const LatSource *source, LatItem place, Entry entry,
           const LatProgress *progress, GError **error)
{
  const GeglRectangle bounds = lat_drawable_bounds (place);

  entry.layer = lat_layer_new (stack->image, name, source, progress, error);
  if (entry.layer != LAT_NONE)
    {
      gimp_layer_set_offsets (entry.layer, bounds.x, bounds.y);
      g_array_append_val (stack->entries, entry);
    }
  return entry.layer;
}

/* Adds a hidden layer with the removed flare, in Subtract mode, directly above the source.  */
static gboolean
add_removed (LatStack *stack, const LatInput *input, LatFiltered removed,
             const LatProgress *progress, GError **error)
{
  removed.removed = TRUE;

  LatItem layer = add_layer (stack, _ ("Flare"), &removed.source, input->layer,
                             (Entry){ LAT_NONE, input->layer, LAT_NONE }, progress, error);
  if (layer == LAT_NONE)
    return FALSE;
  gimp_layer_set_mode (layer, GIMP_LAYER_MODE_SUBTRACT);
  gimp_layer_set_blend_space (layer, GIMP_LAYER_COLOR_SPACE_RGB_LINEAR);
  gimp_item_set_visible (layer, FALSE);
  return TRUE;
}

static LatItem
add_result (LatStack *stack, const LatInput *input, const LatSettings *settings,
            const LatFilter *filter, Entry entry, const LatProgress *progress, GError **error)
{
  const LatTool *tool = lat_tool_named (settings->table->name);
  const LatFiltered before = lat_filtered (&input->picture->source, input->pending, NULL),
                    result = lat_filtered (input->pending ? &before.source : before.input, filter,
                                           input->selection);
  g_autofree gchar *name = lat_layer_name (settings), *report = lat_tool_report (tool, filter),
                   *source_name = gimp_item_get_name (input->layer);
  g_auto (LatRecord) source = lat_record_read (input->layer);
  LatItem layer = add_layer (stack, name, &result.source, input->layer, entry, progress, error);

  if (layer == LAT_NONE
      || (tool->place && tool->place (settings) == LAT_PLACE_LAYER_AND_REMOVED
          && !add_removed (stack, input, result, progress, error)))
    return LAT_NONE;
  lat_record_write (layer,
                    &(LatRecord){ .source = gimp_item_get_tattoo (input->layer),
                                  .source_name = source_name,
                                  .facts = lat_tool_facts (input->pending ? &lat_tone_tool : tool,
                                                           input->picture->facts) },
                    settings, report);
  copy_mask (entry.replaced == LAT_NONE ? input->layer : entry.replaced, layer);
  if (entry.replaced != LAT_NONE)
    gimp_layer_set_opacity (layer, gimp_layer_get_opacity (entry.replaced));
  stack->finishes_our_own |= tool->for_display && source.tool;
  return layer;
}

LatItem
lat_stack_add (LatStack *stack, const LatInput *input, const LatSettings *settings,
               const LatFilter *filter, LatItem old, const LatProgress *progress, GError **error)
{
  return add_result (stack, input, settings, filter,
                     (Entry){ LAT_NONE, old == LAT_NONE ? input->layer : old, old }, progress,
                     error);
}

/* Appends the layers in GROUP that were made from SOURCE, from the top.  */
static GArray *
find_dependents (LatItem source, LatItem group, GArray *found)
{
  g_autoptr (GArray) layers = lat_image_layers (gimp_item_get_image (source), group);

  for (guint i = 0; i < layers->len; i++)
    {
      LatItem layer = g_array_index (layers, LatItem, i);

      if (gimp_item_is_group (layer))
        find_dependents (source, layer, found);
      else if (lat_record_source (layer) == source)
        g_array_append_val (found, layer);
    }
  return found;
}

static GArray *
dependents_of (LatItem source)
{
  return find_dependents (source, LAT_NONE, g_array_new (FALSE, FALSE, sizeof (LatItem)));
}

static gboolean
is_shown (LatItem layer, gint depth)
{
  g_autoptr (GArray) dependents = dependents_of (layer);
  gboolean shown = gimp_item_get_visible (layer);

  for (guint i = 0; !shown && depth < DEEPEST && i < dependents->len; i++)
    shown = is_shown (g_array_index (dependents, LatItem, i), depth + 1);
  return shown;
}

static gboolean
rebuild (LatStack *stack, LatItem old, LatItem layer, gint depth, const LatProgress *progress,
         GError **error)
{
  g_autoptr (GArray) dependents = dependents_of (old);

  for (guint i = 0; depth < DEEPEST && i < dependents->len; i++)
    {
      LatItem dependent = g_array_index (dependents, LatItem, i);
      g_auto (LatRecord) record = lat_record_read (dependent);
      const LatTool *tool = lat_tool_named (record.tool);
      g_autoptr (LatSettings) settings = tool ? lat_record_settings (&record, &tool->table) : NULL;
      g_auto (LatInput) input = { .layer = layer };

      if (!settings || !is_shown (dependent, depth))
        continue;

      g_autoptr (LatFilter) filter = lat_input_read (&input, FALSE, progress, error)
                                         ? tool->analyse (input.picture, settings, error)
                                         : NULL;
      LatItem made = filter ? add_result (stack, &input, settings, filter,
                                          (Entry){ LAT_NONE, layer, dependent }, progress, error)
                            : LAT_NONE;
      lat_input_clear (&input);
      if (made == LAT_NONE || !rebuild (stack, dependent, made, depth + 1, progress, error))
        return FALSE;
    }
  return TRUE;
}

gboolean
lat_stack_rebuild (LatStack *stack, LatItem old, LatItem layer, const LatProgress *progress,
                   GError **error)
{
  return old == LAT_NONE || rebuild (stack, old, layer, 0, progress, error);
}

void
lat_stack_insert (LatStack *stack)
{
  LatItem last_shown = LAT_NONE;

  gimp_image_undo_group_start (stack->image);
  for (guint i = 0; i < stack->entries->len; i++)
    {
      const Entry *entry = &g_array_index (stack->entries, Entry, i);
      LatItem parent = gimp_item_get_parent (entry->under);

      gimp_image_insert_layer (stack->image, entry->layer, parent,
                               gimp_image_get_item_position (stack->image, entry->under));
      if (entry->replaced != LAT_NONE && gimp_item_get_image (entry->replaced) == stack->image)
        gimp_item_set_visible (entry->replaced, FALSE);
      if (gimp_item_get_visible (entry->layer))
        last_shown = entry->layer;
    }
  if (stack->finishes_our_own)
    lat_image_make_exportable (stack->image);
  if (last_shown != LAT_NONE)
    lat_image_activate (stack->image, last_shown);
  gimp_image_undo_group_end (stack->image);
  g_array_set_size (stack->entries, 0);
}

gchar *
lat_paint_warning (LatItem old)
{
  g_autofree gchar *name = old == LAT_NONE ? NULL : gimp_item_get_name (old);

  return name ? g_strdup_printf (_ ("'%s' is made again from its source. Any painting on it, or on "
                                    "layers made from it, stays on the old layers."),
                                 name)
              : NULL;
}
