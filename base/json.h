/* Writes indented JSON. Unlike json-glib, it gives each real in its shortest exact form. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Start with `JsonWriter json = {.stream = stdout}`. */
typedef struct {
    FILE *stream;
    int depth;
    bool has_members;
} JsonWriter;

/* `key` is NULL at the top level and inside an array. */
void json_begin_object(JsonWriter *json, const char *key);
void json_end_object(JsonWriter *json);
void json_begin_array(JsonWriter *json, const char *key);
void json_end_array(JsonWriter *json);

/* A NULL text and a real that is not finite are written as null. */
void json_text(JsonWriter *json, const char *key, const char *text);
void json_whole(JsonWriter *json, const char *key, uint64_t value);
void json_real(JsonWriter *json, const char *key, double value);
void json_flag(JsonWriter *json, const char *key, bool value);
