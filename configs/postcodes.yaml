# The city's morning bread, in districts of whole postcodes.
#   geodistrict plan --config configs/postcodes.yaml
# areas.csv in the output folder gives each postcode its district.

# Paths are relative to this file.
customers: ../samples/city/customers.csv
region: ../samples/city/region.geojson
depot: {lon: -24.49, lat: 46.215}

borders: areas
areas: ../samples/city/postcodes.geojson
area_field: postcode

deadline: 90m
speed: 20km/h
stop_time: 1m

fixed_cost: 25
cost_per_km: 0.9
capacity: 100
