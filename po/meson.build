# The template is made by update-template.
translations = import('i18n').gettext(meson.project_name())[0]
