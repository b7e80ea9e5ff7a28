package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import dev.playhead.objects.KeyRule;
import dev.playhead.objects.TokenFolder;
import java.util.List;

/**
 * The Lua script with Traffic Server's key, lifetime and check. A rule in remap.config maps whole
 * folders, playlists included, and cache.config holds for all sites and overrides the origin. Only
 * a script can keep to the media files of one rule.
 */
final class TrafficServerScript {
  static final String FILE = "playhead.lua";

  private TrafficServerScript() {}

  static Snippet of(Prescription advice) {
    Snippet script = new Snippet(advice, FILE, "a new file beside remap.config", "--");
    script.line("local MEDIA = " + setOf(advice.scope().endings()));
    script.keyRemarks();
    addKey(advice.key(), script);
    if (advice.isChecked()) {
      addCheck(script);
    } else {
      script.publicRemark();
    }
    addLookup(advice, script);
    return script.lines(
        """
        function do_remap()
          local url = ts.client_request.get_pristine_url()
          local ending = url:match("^[^?]*%.(%w+)$") or url:match("^[^?]*%.(%w+)%?") or ""
          if not MEDIA[ending:lower()] then
            -- The plugin prefetch fails a request that has no key, and takes 1.ts;a for a segment.
            if url:find("^[^?]*[;#]") then ts.http.set_cache_lookup_url(url) end
            return 0
          end
          -- The cache stays off unless look_up comes to its end.
          ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_HTTP, 0)
          -- Only viewers' requests are logged, and not checks or prefetches.
          if ts.http.is_internal_request() == 1 then
            ts.http.cntl_set(TS_LUA_HTTP_CNTL_LOGGING_MODE, 0)
            if ts.client_request.get_method() == "HEAD" then return 0 end
          end
          ts.ctx.url, ts.ctx.host = url, ts.client_request.header["Host"] or ""
          ts.ctx.range = ts.client_request.header["Range"] or ""
          ts.hook(TS_LUA_HOOK_POST_REMAP, look_up)
          return 0
        end
        """);
  }

  /** It does what {@link KeyRule#key} does. Lua's patterns have no counts and no options. */
  private static void addKey(KeyRule rule, Snippet script) {
    script.line("local function site(host)");
    if (!rule.aliases().isEmpty()) {
      script
          .line("  local aliases = " + setOf(rule.aliases()))
          .line(
              "  if aliases[host:match(\"^[^:]*\")] then return \""
                  + rule.aliases().get(0)
                  + "\" end");
    }
    script.lines(
        """
          return host
        end
        local function key_of(url)
          local scheme, host, key = url:match("^(%w+)://([^/]*)(.*)$")
        """);
    for (TokenFolder folder : rule.folders()) {
      String token = TokenFolder.characters(folder.hex());
      script
          .line("  do")
          .line(
              "    local head, token, tail, query = key:match(\"^(%s)(%s+)(%s)(.*)$\")"
                  .formatted(folder.start(), token, folder.end()))
          .line(
              "    if head and #token %s %d and not query:match(\"^/\") then"
                  .formatted(folder.fixedLength() ? "==" : ">=", folder.length()))
          .line("      key = head .. \"" + TokenFolder.BLANK + "\" .. tail .. query")
          .line("    end")
          .line("  end");
    }
    if (!rule.parameters().isEmpty()) {
      script
          .line(
              rule.parameters().stream()
                  .map(name -> "\"" + name.replace("-", "[-]") + "\"")
                  .collect(joining(", ", "  for _, name in ipairs({ ", " }) do")))
          .lines(
              """
                  local path, query = key:match("^([^?]*%?)(.*)$")
                  if path then
                    key = path .. ("&" .. query .. "&"):gsub("^(.*&)" .. name .. "=[^&;]*&", "%1"):sub(2, -2)
                  end
                end
                key = key:gsub("[?&]$", "")
              """);
    }
    script.lines(
        """
          return scheme .. " " .. site(host) .. " " .. site(ts.ctx.host) .. " " .. key
        end
        """);
  }

  private static String setOf(List<String> words) {
    return words.stream()
        .map(word -> "[\"" + word + "\"] = true")
        .collect(joining(", ", "{ ", " }"));
  }

  private static void addCheck(Snippet script) {
    script.lines(
        """
        -- The origin judges each request by a HEAD, which takes the same rule. Returns the file's version.
        -- What the origin does not allow goes past the cache, and gets the origin's own answer.
        local function ask_origin()
          local headers = { Host = ts.ctx.host }
          for name, value in pairs(ts.client_request.get_headers()) do
            local lower = name:lower()
            if lower ~= "host" and lower ~= "range" and lower ~= "content-length" and lower ~= "transfer-encoding" then
              headers[name] = value
            end
          end
          local address, port = ts.client_request.client_addr.get_addr()
          local client = (address:find(":") and "[" .. address .. "]" or address) .. ":" .. port
          local answer = ts.fetch(ts.ctx.url, { method = "HEAD", header = headers, cliaddr = client })
          if answer.status ~= 200 and answer.status ~= 304 then return nil end
          for name, value in pairs(answer.header) do
            if name:lower() == "etag" then return value end
          end
          return ""
        end
        """);
  }

  private static void addLookup(Prescription advice, Snippet script) {
    script.lines(
        """
        local function store_only_what_is_shared()
          local status = ts.server_response.get_status()
          if (status ~= 200 and status ~= 206 and status ~= 304) or ts.server_response.header["Set-Cookie"] then
            ts.http.set_server_resp_no_store(1)
          end
          return 0
        end
        """);
    script
        .gain("ttl", "lifetime")
        .line("local function look_up()")
        .line("  local key = key_of(ts.ctx.url)");
    if (advice.isOn("cache-ranges")) {
      script.line("  key = key .. \" \" .. ts.ctx.range");
    }
    if (advice.isChecked()) {
      script.lines(
          """
            -- A refused request is not looked up, but the plugin prefetch needs it to have a key.
            ts.http.set_cache_lookup_url("http://video/refused")
            local version = ts.client_request.get_method() == "GET" and ask_origin()
            if not version then return 0 end
            key = key .. " " .. version
          """);
    }
    long seconds = advice.whole("ttl");
    script
        .line("  ts.http.set_cache_lookup_url(\"http://video/\" .. ts.sha256(key))")
        .line("  -- The lifetime is only for files to which the origin gives none.")
        .line("  ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_REQUIRED_HEADERS, 0)")
        .line(
            "  ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_HEURISTIC_MIN_LIFETIME, %d)"
                .formatted(seconds))
        .line(
            "  ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_HEURISTIC_MAX_LIFETIME, %d)"
                .formatted(seconds))
        .lines(
            """
              -- Nothing expired is served while the origin fails.
              ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_MAX_STALE_AGE, 0)
              ts.http.config_int_set(TS_LUA_CONFIG_HTTP_NEGATIVE_REVALIDATING_ENABLED, 0)
              ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_IGNORE_AUTHENTICATION, 1)
              ts.hook(TS_LUA_HOOK_READ_RESPONSE_HDR, store_only_what_is_shared)
              ts.http.config_int_set(TS_LUA_CONFIG_HTTP_CACHE_HTTP, 1)
              return 0
            end
            """);
  }
}
