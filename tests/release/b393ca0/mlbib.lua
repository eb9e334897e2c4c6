-- mlbib's Lua front end:  pandoc -L mlbib.lua …
-- It runs the program mlbib as a JSON filter, and does for it what only pandoc can: it passes on the resource path, the
-- data directory and the variables, fetches addresses, and puts warnings into pandoc's log.

local INSTALLED_PROGRAM = "" -- `mlbib lua --install` writes the program's path here
local MESSAGE = "mlbib:lua" -- the metadata field that both sides write to
local FILTER_FAILED = 83 -- pandoc's status for a filter's error

local function exists(path)
  local file = io.open(path, "rb")
  return file ~= nil and file:close()
end

-- The program that this file came with, even if its environment is not active; else the one on PATH.
local function program()
  local prefix = PANDOC_SCRIPT_FILE:match("^(.*[/\\])[Ll]ib[/\\].*site%-packages[/\\]")
  for _, path in ipairs({ INSTALLED_PROGRAM, prefix and prefix .. "bin/mlbib", prefix and prefix .. "Scripts\\mlbib.exe" }) do
    if exists(path) then
      return path
    end
  end
  return "mlbib"
end

local function strings(value)
  if type(value) ~= "table" then
    local is_document = type(value) == "userdata" and pandoc.layout
    return { is_document and pandoc.layout.render(value) or tostring(value) }
  end
  local found = pandoc.List()
  for _, item in pairs(value) do
    found:extend(strings(item))
  end
  return found
end

local function variables()
  local found = {}
  for name, value in pairs(PANDOC_WRITER_OPTIONS.variables or {}) do
    found[name] = pandoc.MetaList(strings(value))
  end
  return pandoc.MetaMap(found)
end

local function warn(message)
  if pandoc.log then
    pandoc.log.warn(message)
  elseif PANDOC_STATE.verbosity ~= "ERROR" then
    io.stderr:write(message, "\n")
  end
end

local function stop(message)
  io.stderr:write(message, "\n")
  error({ stopped = true })
end

local function fetch(address, path)
  local fetched, failure, contents = pcall(pandoc.mediabag.fetch, address)
  if not fetched or not contents then
    return pandoc.MetaMap({ failure = tostring(failure):gsub("%s+", " "):sub(1, 300) })
  end
  local file = assert(io.open(path, "wb"))
  file:write(contents)
  file:close()
  return pandoc.MetaMap({ path = path, type = failure or "" })
end

-- The program answers with the finished document, or with addresses that it needs first.
local function run(document, folder)
  local fetched, count = {}, 0
  while true do
    document.meta[MESSAGE] = {
      ["resource-path"] = pandoc.MetaList(PANDOC_STATE.resource_path),
      ["data-dir"] = PANDOC_STATE.user_data_dir or "",
      variables = variables(),
      folder = folder,
      fetched = pandoc.MetaMap(fetched),
    }
    local ran, result = pcall(pandoc.utils.run_json_filter, document, program(), { FORMAT })
    if not ran then
      stop("mlbib.lua: error: the program mlbib did not run: " .. tostring(result))
    end
    local answer = result.meta[MESSAGE]
    result.meta[MESSAGE] = nil
    for _, message in ipairs(answer.warnings) do
      warn(message)
    end
    if answer.error then
      stop(answer.error)
    elseif not answer.fetch then
      return result
    end
    for _, address in ipairs(answer.fetch) do
      count = count + 1
      fetched[address] = fetch(address, pandoc.path.join({ folder, tostring(count) }))
    end
  end
end

function Pandoc(document)
  local finished, result
  pandoc.system.with_temporary_directory("mlbib", function(folder)
    finished, result = pcall(run, document, folder)
  end)
  if finished then
    return result
  elseif type(result) == "table" and result.stopped then
    os.exit(FILTER_FAILED)
  end
  error(result)
end
