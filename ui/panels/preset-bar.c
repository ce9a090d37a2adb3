#include "panels/preset-bar.h"

#include "settings/presets.h"

/* The list has the defaults first, then the presets, and last a row for settings that match no
 * preset.  */
typedef struct
{
  LatWindow *window;
  GtkWidget *combo, *delete;
  GPtrArray *names, *rows; /* a row's settings are NULL if they cannot be read */
  LatSettings *current;
  gboolean quiet; /* the program is changing the choice */
  void (*chosen) (gpointer data, LatSettings *settings);
  gpointer data;
} Bar;

static void
free_row (gpointer settings)
{
  g_clear_pointer (&settings, lat_settings_free);
}

static void
free_bar (gpointer data)
{
  Bar *bar = data;

  g_ptr_array_unref (bar->names);
  g_ptr_array_unref (bar->rows);
  lat_settings_free (bar->current);
  g_free (bar);
}

/* The selected preset's name, or NULL for the first row and the last.  */
static const gchar *
chosen_name (const Bar *bar)
{
  const gint row = gtk_combo_box_get_active (GTK_COMBO_BOX (bar->combo));

  return row > 0 && row <= (gint) bar->names->len ? bar->names->pdata[row - 1] : NULL;
}

static gboolean
is_current (const Bar *bar, gint row)
{
  g_autoptr (LatSettings) taken
      = row >= 0 && row < (gint) bar->rows->len && bar->rows->pdata[row]
            ? lat_settings_with_preset (bar->current, bar->rows->pdata[row])
            : NULL;

  return lat_settings_equal (taken, bar->current, LAT_WRITE_REUSABLE);
}

/* Several rows may have the same settings, so the one to prefer is tried first.  */
static void
show_current (Bar *bar, gint preferred)
{
  gint row = is_current (bar, preferred) ? preferred : 0;

  while (row < (gint) bar->rows->len && !is_current (bar, row))
    row++;
  bar->quiet = TRUE;
  gtk_combo_box_set_active (GTK_COMBO_BOX (bar->combo), row);
  bar->quiet = FALSE;
  gtk_widget_set_sensitive (bar->delete,
                            chosen_name (bar)
                                && lat_preset_is_users (bar->current->table, chosen_name (bar)));
}

static void
list_presets (Bar *bar, const gchar *chosen)
{
  GtkComboBoxText *combo = GTK_COMBO_BOX_TEXT (bar->combo);
  const LatTable *table = bar->current->table;
  gint preferred = 0;

  bar->quiet = TRUE;
  gtk_list_store_clear (GTK_LIST_STORE (gtk_combo_box_get_model (GTK_COMBO_BOX (combo))));
  g_clear_pointer (&bar->names, g_ptr_array_unref);
  bar->names = lat_preset_list (table);
  g_ptr_array_set_size (bar->rows, 0);
  g_ptr_array_add (bar->rows, lat_settings_new (table));
  gtk_combo_box_text_append_text (combo, _ ("Default"));
  for (guint i = 0; i < bar->names->len; i++)
    {
      g_ptr_array_add (bar->rows, lat_preset_load (table, bar->names->pdata[i], NULL));
      gtk_combo_box_text_append_text (combo, bar->names->pdata[i]);
      if (g_strcmp0 (bar->names->pdata[i], chosen) == 0)
        preferred = (gint) i + 1;
    }
  gtk_combo_box_text_append_text (combo, _ ("Custom"));
  show_current (bar, preferred);
}

static void
on_chosen (Bar *bar)
{
  const gint row = gtk_combo_box_get_active (GTK_COMBO_BOX (bar->combo));
  g_autoptr (GError) error = NULL;

  if (bar->quiet || row >= (gint) bar->rows->len)
    return;

  g_autoptr (LatSettings) settings
      = row > 0 ? lat_preset_load (bar->current->table, chosen_name (bar), &error)
                : lat_settings_new (bar->current->table);
  if (!settings)
    {
      gtk_widget_set_sensitive (bar->delete, TRUE);
      lat_window_tell (bar->window, error->message, TRUE);
      return;
    }
  bar->chosen (bar->data, lat_settings_with_preset (bar->current, settings));
}

static gchar *
ask_name (GtkWidget *parent)
{
  GtkWidget *question = gtk_dialog_new_with_buttons (
      _ ("Save Preset"), GTK_WINDOW (parent), GTK_DIALOG_MODAL, _ ("_Cancel"), GTK_RESPONSE_CANCEL,
      _ ("_Save"), GTK_RESPONSE_OK, NULL);
  GtkWidget *entry
      = g_object_new (GTK_TYPE_ENTRY, "activates-default", TRUE, "max-length", 60, NULL);

  gtk_container_set_border_width (
      GTK_CONTAINER (lat_labelled_row (gtk_dialog_get_content_area (GTK_DIALOG (question)),
                                       _ ("_Name:"), entry, NULL)),
      12);
  gtk_dialog_set_default_response (GTK_DIALOG (question), GTK_RESPONSE_OK);
  gtk_widget_show_all (question);

  gchar *name = gtk_dialog_run (GTK_DIALOG (question)) == GTK_RESPONSE_OK
                    ? g_strstrip (g_strdup (gtk_entry_get_text (GTK_ENTRY (entry))))
                    : NULL;
  gtk_widget_destroy (question);
  return name;
}

static void
on_save (Bar *bar)
{
  g_autofree gchar *name
      = ask_name (bar->window->dialog),
      *question
      = name ? g_strdup_printf (_ ("There is a preset '%s' already. Replace it?"), name) : NULL;
  g_autoptr (LatSettings) existing
      = name ? lat_preset_load (bar->current->table, name, NULL) : NULL;
  g_autoptr (GError) error = NULL;

  if (!name
      || ((existing || lat_preset_is_users (bar->current->table, name))
          && !lat_confirm (bar->combo, question, _ ("_Replace"))))
    return;
  if (lat_preset_save (bar->current, name, &error))
    list_presets (bar, name);
  else
    lat_window_tell (bar->window, error->message, TRUE);
}

static void
on_delete (Bar *bar)
{
  g_autofree gchar *name = g_strdup (chosen_name (bar)),
                   *question = name ? g_strdup_printf (_ ("Delete the preset '%s'?"), name) : NULL;
  g_autoptr (GError) error = NULL;

  if (!name || !lat_confirm (bar->combo, question, _ ("_Delete")))
    return;
  if (lat_preset_delete (bar->current->table, name, &error))
    list_presets (bar, NULL);
  else
    lat_window_tell (bar->window, error->message, TRUE);
}

static GtkWidget *
icon_button (GtkWidget *row, const gchar *icon, const gchar *tooltip, GCallback clicked, Bar *bar)
{
  GtkWidget *button = lat_button (row, "", tooltip, clicked, bar);

  gtk_container_remove (GTK_CONTAINER (button), gtk_bin_get_child (GTK_BIN (button)));
  gtk_container_add (GTK_CONTAINER (button),
                     gtk_image_new_from_icon_name (icon, GTK_ICON_SIZE_MENU));
  atk_object_set_name (gtk_widget_get_accessible (button), tooltip);
  return button;
}

GtkWidget *
lat_preset_bar_new (LatWindow *window, const LatTable *table,
                    void (*chosen) (gpointer data, LatSettings *settings), gpointer data)
{
  GtkWidget *box = lat_column (0);
  Bar *bar = g_memdup2 (&(Bar){ .window = window,
                                .combo = lat_combo (),
                                .rows = g_ptr_array_new_with_free_func (free_row),
                                .current = lat_settings_new (table),
                                .chosen = chosen,
                                .data = data },
                        sizeof (Bar));
  GtkWidget *row = lat_labelled_row (box, _ ("Pre_set"), bar->combo,
                                     _ ("Saved settings; a script uses them with preset=NAME"));

  g_object_set_data_full (G_OBJECT (box), "bar", bar, free_bar);
  icon_button (row, GIMP_ICON_LIST_ADD, _ ("Save these settings as a preset"), G_CALLBACK (on_save),
               bar);
  bar->delete = icon_button (row, GIMP_ICON_EDIT_DELETE, _ ("Delete this preset"),
                             G_CALLBACK (on_delete), bar);
  list_presets (bar, NULL);
  g_signal_connect_swapped (bar->combo, "changed", G_CALLBACK (on_chosen), bar);
  return box;
}

void
lat_preset_bar_show (GtkWidget *box, const LatSettings *settings)
{
  Bar *bar = g_object_get_data (G_OBJECT (box), "bar");

  lat_settings_free (bar->current);
  bar->current = lat_settings_copy (settings);
  show_current (bar, gtk_combo_box_get_active (GTK_COMBO_BOX (bar->combo)));
}
