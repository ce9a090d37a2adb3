#include "panels/side.h"

#include "panels/preset-bar.h"

static void
use_curve (const LatSide *side, const gchar *path)
{
  lat_settings_set (side->dialog->panes->settings, side->curve->key, path);
  lat_dialog_changed (side->dialog);
}

static void
on_load_curve (const LatSide *side)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (side->plot, _ ("Load a Curve"),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, FALSE, NULL);

  if (paths->len)
    use_curve (side, paths->pdata[0]);
}

static void
on_forget_curve (const LatSide *side)
{
  use_curve (side, "");
}

static void
on_save_curve (const LatSide *side)
{
  const gchar *key = side->curve->key;
  g_autofree gchar *suggestion = g_strdup_printf ("%.*s.txt", (gint) strcspn (key, "-"), key);
  g_autoptr (GPtrArray) paths = lat_choose_files (side->plot, _ ("Save the Curve"),
                                                  GTK_FILE_CHOOSER_ACTION_SAVE, FALSE, suggestion);
  const LatAnalysis *analysis = paths->len ? lat_dialog_await (side->dialog) : NULL;
  g_autoptr (GError) error = NULL;

  if (analysis && !side->curve->save (analysis, paths->pdata[0], &error))
    lat_window_tell (&side->dialog->window, error->message, TRUE);
}

static void
add_plot (LatSide *side, GtkWidget *box, const gchar *title)
{
  GtkWidget *inside = lat_column (4);

  gtk_container_add (GTK_CONTAINER (lat_pack (box, gimp_frame_new (title))), inside);
  side->plot = lat_pack (inside, lat_plot_new ());
  if (!side->curve)
    return;

  GtkWidget *row = lat_pack (inside, lat_row (4));
  lat_button (row, _ ("Load..."), _ ("Use a saved curve in place of this one"),
              G_CALLBACK (on_load_curve), side);
  lat_button (row, _ ("Save..."), _ ("Write this curve to a text file"), G_CALLBACK (on_save_curve),
              side);
  side->forget_file = lat_button (row, _ ("Unload"), NULL, G_CALLBACK (on_forget_curve), side);
}

static gboolean
has_flag (const LatTable *table, LatFlags flag)
{
  for (const LatParam *param = table->params; param->key; param++)
    if (param->flags & flag)
      return TRUE;
  return FALSE;
}

void
lat_side_init (LatSide *side, LatDialog *dialog, const LatSettings *settings,
               const gchar *plot_title, const LatCurveFile *curve)
{
  const LatTable *table = settings->table;
  GtkWidget *box = lat_pack (dialog->window.content, lat_column (8)), *controls = lat_column (8);
  LatPane *pane = lat_dialog_add_pane (dialog, settings);

  *side = (LatSide){ .dialog = dialog,
                     .curve = curve,
                     .presets
                     = lat_pack (box, lat_preset_bar_new (&dialog->window, table,
                                                          lat_dialog_replace_settings, dialog)) };
  gtk_widget_set_size_request (side->presets, LAT_SIDE_WIDTH, -1);
  if (plot_title && !curve)
    add_plot (side, box, plot_title);
  side->above = lat_pack (controls, lat_column (4));
  pane->finishing = pane->basic = lat_pack (controls, lat_column (4));
  side->below = lat_pack (controls, lat_column (4));
  if (has_flag (table, LAT_FRAMING))
    side->framing = lat_fold (controls, _ ("_Framing"), table->name, "framing");
  if (has_flag (table, LAT_ADVANCED))
    {
      GtkWidget *advanced = lat_fold (controls, _ ("_Advanced"), table->name, "advanced");

      pane->advanced = lat_pack (advanced, lat_column (4));
      if (curve)
        add_plot (side, advanced, plot_title);
    }
  lat_fill (box, lat_scrolled (controls, GTK_SHADOW_NONE));
}

void
lat_side_update (const LatSide *side)
{
  const LatSettings *settings = side->dialog->panes->settings;

  lat_preset_bar_show (side->presets, settings);
  if (!side->curve)
    return;

  g_autofree gchar *path
      = lat_param_format (lat_table_find (settings->table, side->curve->key), settings->values),
      *name = g_filename_display_name (path),
      *tooltip = g_strdup_printf (_ ("Stop using '%s'"), name);
  gtk_widget_set_sensitive (side->forget_file, *path != '\0');
  gimp_help_set_help_data (side->forget_file, *path ? tooltip : NULL, NULL);
}
