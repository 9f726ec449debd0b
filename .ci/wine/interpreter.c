/* A `main` for Lua 5.1 and 5.4, which the lua-src crate ships without one. It takes what the tests
   use of the usual command line: [-e CODE | -l MODULE]... [SCRIPT ARG...] */
#include <stdio.h>
#include <string.h>

#include "lauxlib.h"
#include "lualib.h"

static int run_script(lua_State *lua, int script, int count, char **words) {
  lua_newtable(lua);
  for (int i = 0; i < count; i++) {
    lua_pushstring(lua, words[i]);
    lua_rawseti(lua, -2, i - script);
  }
  lua_setglobal(lua, "arg");
  if (luaL_loadfile(lua, words[script])) return 1;
  for (int i = script + 1; i < count; i++) lua_pushstring(lua, words[i]);
  return lua_pcall(lua, count - script - 1, 0, 0);
}

static int run(lua_State *lua, int count, char **words) {
  for (int i = 1; i < count; i++) {
    int has_value = i + 1 < count;
    if (has_value && strcmp(words[i], "-e") == 0) {
      if (luaL_dostring(lua, words[++i])) return 1;
    } else if (has_value && strcmp(words[i], "-l") == 0) {
      lua_getglobal(lua, "require");
      lua_pushstring(lua, words[++i]);
      if (lua_pcall(lua, 1, 0, 0)) return 1;
    } else {
      return run_script(lua, i, count, words);
    }
  }
  return 0;
}

int main(int count, char **words) {
  lua_State *lua = luaL_newstate();
  luaL_openlibs(lua);
  int has_failed = run(lua, count, words) != 0;
  if (has_failed) {
    const char *message = lua_tostring(lua, -1);
    fprintf(stderr, PROGRAM ": %s\n", message ? message : "(the error is not a string)");
  }
  lua_close(lua);
  return has_failed;
}
