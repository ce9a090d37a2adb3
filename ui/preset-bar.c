#include "preset-bar.h"

#include "controls.h"
#include "settings/presets.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct
{
  LatDialog *dialog;
  GtkWidget *combo, *delete;
  gboolean quiet; /* the program is changing the choice, or the settings */
} Bar;

static void
list_presets (Bar *bar, const gchar *chosen)
{
  g_autoptr (GPtrArray) names = lat_preset_list (bar->dialog->settings->table);

  bar->quiet = TRUE;
  gtk_list_store_clear (GTK_LIST_STORE (gtk_combo_box_get_model (GTK_COMBO_BOX (bar->combo))));
  for (guint i = 0; i < names->len; i++)
    {
      gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (bar->combo), names->pdata[i]);
      if (g_strcmp0 (names->pdata[i], chosen) == 0)
        gtk_combo_box_set_active (GTK_COMBO_BOX (bar->combo), (gint) i);
    }
  bar->quiet = FALSE;
}

static void
on_chosen (Bar *bar)
{
  const LatTable *table = bar->dialog->settings->table;
  g_autofree gchar *name = gtk_combo_box_text_get_active_text (GTK_COMBO_BOX_TEXT (bar->combo));
  g_autoptr (GError) error = NULL;

  gtk_widget_set_sensitive (bar->delete, name && lat_preset_is_users (table, name));
  if (!name || bar->quiet)
    return;

  LatSettings *settings = lat_preset_load (table, name, &error);
  if (!settings)
    {
      lat_window_tell (&bar->dialog->window, error->message, TRUE);
      return;
    }
  /* What belongs to these frames stays.  */
  for (const LatParam *param = table->params; param->key; param++)
    if (param->flags & LAT_ONE_JOB)
      {
        g_autofree gchar *value = lat_param_format (param, bar->dialog->settings->values);

        lat_settings_set (settings, param->key, value);
      }
  bar->quiet = TRUE;
  lat_dialog_replace_settings (bar->dialog, settings);
  bar->quiet = FALSE;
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
      GTK_CONTAINER (lat_labelled_row (gtk_dialog_get_content_area (GTK_DIALOG (question)), NULL,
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
  g_autofree gchar *name = ask_name (bar->dialog->window.dialog);
  g_autoptr (GError) error = NULL;

  if (name && lat_preset_save (bar->dialog->settings, name, &error))
    list_presets (bar, name);
  else if (error)
    lat_window_tell (&bar->dialog->window, error->message, TRUE);
}

static void
on_delete (Bar *bar)
{
  g_autofree gchar *name = gtk_combo_box_text_get_active_text (GTK_COMBO_BOX_TEXT (bar->combo));
  g_autoptr (GError) error = NULL;

  if (lat_preset_delete (bar->dialog->settings->table, name, &error))
    list_presets (bar, NULL);
  else
    lat_window_tell (&bar->dialog->window, error->message, TRUE);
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
lat_preset_bar_new (LatDialog *dialog)
{
  GtkWidget *box = gtk_vbox_new (FALSE, 0);
  Bar *bar
      = g_memdup2 (&(Bar){ .dialog = dialog, .combo = gtk_combo_box_text_new () }, sizeof (Bar));
  GtkWidget *row = lat_labelled_row (box, NULL, _ ("Pre_set"), bar->combo,
                                     _ ("Saved settings; a script uses them with preset=NAME"));

  g_object_set_data_full (G_OBJECT (box), "bar", bar, g_free);
  gtk_widget_set_size_request (bar->combo, 120, -1);
  icon_button (row, GIMP_ICON_LIST_ADD, _ ("Save these settings as a preset"), G_CALLBACK (on_save),
               bar);
  bar->delete = icon_button (row, GIMP_ICON_EDIT_DELETE, _ ("Delete this preset"),
                             G_CALLBACK (on_delete), bar);
  gtk_widget_set_sensitive (bar->delete, FALSE);
  list_presets (bar, NULL);
  g_signal_connect_swapped (bar->combo, "changed", G_CALLBACK (on_chosen), bar);
  return box;
}

void
lat_preset_bar_forget (GtkWidget *box)
{
  const Bar *bar = g_object_get_data (G_OBJECT (box), "bar");

  if (!bar->quiet)
    gtk_combo_box_set_active (GTK_COMBO_BOX (bar->combo), -1);
}
